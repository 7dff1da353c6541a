import { stretchPassword } from '../../wallet/keystore/password.ts'
import { scanEntries, scanStretch } from '../../wallet/scan/scan-entries.ts'

export const scanJobs = { scanEntries, scanStretch, stretchPassword }
