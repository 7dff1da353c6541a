export const auditJobs = {}
