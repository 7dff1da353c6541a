export const ledgerJobs = {}
