import { stretchPassword } from '../../wallet/keystore/password.ts'
import { scanEntries } from '../../wallet/scan/scan-entries.ts'

export const scanJobs = { scanEntries, stretchPassword }
