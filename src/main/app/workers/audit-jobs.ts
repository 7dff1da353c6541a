export { lightJobs as auditJobs } from '../../light/jobs.ts'
