export const proofJobs = {}
