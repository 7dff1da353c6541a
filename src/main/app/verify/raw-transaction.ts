import { formatAmount, formatCount } from '../../../shared/amount.ts'
import type { Verdict } from '../../../shared/api/proofs.ts'
import { SottoError } from '../../../shared/errors.ts'
import { isoTime } from '../../../shared/time.ts'
import { networkTag } from '../../crypto/keys.ts'
import { orRefusal } from '../../ledger/block.ts'
import { feeFor } from '../../ledger/fees.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { RULES_VERSION } from '../../ledger/limits.ts'
import { type ProvenTransaction, readTransaction } from '../../ledger/transaction/encoding.ts'
import type { ProofTask, ProofVerdict } from '../../ledger/transaction/proof-check.ts'
import { bundlesOf, keyImagesOf } from '../../ledger/transaction/transaction.ts'
import type { LightNode } from '../../light/light-node.ts'
import { facts, falseVerdict } from '../../verifier/report.ts'

const KIND = 'transaction'

export interface TransactionTools {
  lights: LightNode[]
  /** Brings a light node up to date if it can. */
  catchUp(light: LightNode): Promise<void>
  checkProofs(tasks: ProofTask[]): Promise<ProofVerdict[]>
}

function whyNeverConfirms(light: LightNode, { transaction, size }: ProvenTransaction): string | undefined {
  if (transaction.action?.kind === 'allocate') return 'It allocates coins, and is not part of the genesis.'
  if (keyImagesOf(transaction).some((image) => light.stream.findSpend(image))) {
    return 'Another transaction has spent one of its notes.'
  }
  if (light.tip().time > transaction.expiresAt) return 'It expired without being confirmed.'
  const isCheap = transaction.fee < feeFor(size, light.parameters().minimumFeeRate)
  return isCheap ? "Its fee is below the network's minimum." : undefined
}

/** Its rings name notes, so it is checked against this computer's own copy of its network's stream. */
export async function checkRawTransaction(bytes: Uint8Array, tools: TransactionTools): Promise<Verdict> {
  const proven = orRefusal(() => readTransaction(bytes))
  if ('refusal' in proven) {
    throw new SottoError('unreadable_transaction', proven.refusal.message, { field: 'file' })
  }
  const { id, transaction } = proven
  const light = tools.lights.find(({ chainId }) => sameBytes(networkTag(chainId), transaction.network))
  if (!light) {
    const message = 'A transaction can be checked only against its own network. Join that network first.'
    throw new SottoError('unreadable_without_network', message, { field: 'file' })
  }
  await tools.catchUp(light)
  const { chainId, stream } = light
  const bundles = bundlesOf(transaction)
  if (bundles.some(({ pool, inputs }) => inputs.some(({ ring }) => ring.at(-1)! >= stream.noteCount(pool)))) {
    return falseVerdict(
      KIND,
      `A ring names a note that the ledger did not have at block ${formatCount(light.tip().height)}.`,
    )
  }
  const rings = bundles.map(({ pool, inputs }) =>
    inputs.map(({ ring }) => ring.map((index) => stream.note(pool, index))),
  )
  const [verdict] = await tools.checkProofs([{ chainId, rules: RULES_VERSION, bytes, rings }])
  if (verdict !== true) return falseVerdict(KIND, verdict!.message)

  const confirmed = stream.findTransaction(id)
  const reason = confirmed ? undefined : whyNeverConfirms(light, proven)
  if (reason) return falseVerdict(KIND, reason)
  const { decimals, ticker } = light.parameters()
  return {
    valid: true,
    kind: KIND,
    proves: [
      'Its owners signed it, its amounts are in range, and its inputs and outputs add up.',
      confirmed
        ? `It was confirmed in block ${formatCount(confirmed.height)}.`
        : `None of its notes was spent up to block ${formatCount(light.tip().height)}.`,
    ],
    doesNotProve: [
      'Who paid whom, or how much: ask for a payment proof.',
      ...(confirmed ? [] : ['That it will be accepted. It is NOT confirmed, so nobody has been paid by it.']),
    ],
    restsOn: [`This computer's verified copy of ${chainId}.`],
    facts: facts({
      Transaction: hexOf(id),
      Fee: `${formatAmount(transaction.fee, decimals)} ${ticker}`,
      Inputs: keyImagesOf(transaction).length,
      Outputs: bundles.reduce((count, { outputs }) => count + outputs.length, 0),
      Action: transaction.action?.kind,
      Expires: confirmed ? undefined : isoTime(transaction.expiresAt),
    }),
  }
}
