import { randomBytes } from '@noble/hashes/utils.js'
import type { ViewKey } from '../../crypto/keys.ts'
import { foundGenesis, type Founding } from '../../ledger/genesis/founding.ts'
import type { Genesis } from '../../ledger/genesis/genesis.ts'
import { checkGenesis } from '../../ledger/genesis/start.ts'
import { checkProofs, type ProofTask } from '../../ledger/transaction/proof-check.ts'

export const ledgerJobs = {
  checkProofs: (tasks: ProofTask[]) => checkProofs(tasks, randomBytes),
  foundGenesis: ({ founding, viewKey }: { founding: Founding; viewKey: ViewKey }) =>
    foundGenesis(founding, viewKey, randomBytes),
  checkGenesis: (genesis: Genesis) => checkGenesis(genesis, randomBytes),
}
