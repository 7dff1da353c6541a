import { lightJobs } from '../../light/jobs.ts'
import { ledgerJobs } from './ledger-jobs.ts'
import { proofJobs } from './proof-jobs.ts'
import { scanJobs } from './scan-jobs.ts'
import { selfTest } from './self-test.ts'
import { signingJobs } from './signing-jobs.ts'

/** Everything that runs in a worker: functions whose inputs and results can be cloned. */
export const jobs = { selfTest, ...ledgerJobs, ...lightJobs, ...scanJobs, ...signingJobs, ...proofJobs }

export type JobName = keyof typeof jobs
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0]
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>
