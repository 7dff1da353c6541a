import { proveAllocation } from '../../src/main/ledger/genesis/founding.ts'
import { encodeGenesis } from '../../src/main/ledger/genesis/genesis.ts'
import { assemble } from '../../src/main/ledger/transaction/draft.ts'
import { encodeTransaction, readTransaction } from '../../src/main/ledger/transaction/encoding.ts'
import { sign } from '../../src/main/ledger/transaction/prover.ts'

/** Signs a draft without the honest prover's checks, once `change` has had the transaction and its secrets. */
export function forge(chain, wallet, draft, change = () => {}, x = undefined) {
  const unproven = assemble(draft, wallet.keys, chain.random)
  change(unproven.transaction, unproven.secrets)
  return sign(unproven, { chainId: chain.chainId, x, y: wallet.spendKey }, { random: chain.random })
}

/** Changes a transaction or its proofs after signing. */
export function altered({ bytes }, change) {
  const { transaction, proofs } = readTransaction(bytes.slice())
  change(transaction, proofs)
  return encodeTransaction(transaction, proofs)
}

/** The bytes of a genesis with the same charter, and so the same chain id, whose supply goes to a stranger. */
export function withOtherAllocation(chain) {
  const { charter } = chain.genesis
  const { address, keys } = chain.wallet('stranger')
  const allocation = proveAllocation(0, [{ address, amount: charter.supply, memo: '' }], keys, chain.random)
  return encodeGenesis({ charter, allocations: [allocation] })
}
