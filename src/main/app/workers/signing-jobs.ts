export const signingJobs = {}
