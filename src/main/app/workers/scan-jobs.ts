export const scanJobs = {}
