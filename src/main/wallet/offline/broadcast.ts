// The online side of offline signing ends by sending what comes back.
import type { Call } from '../../../shared/api/method.ts'
import type { Payment } from '../../../shared/api/payments.ts'
import { SottoError } from '../../../shared/errors.ts'
import { isPositionAction } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Tokens } from '../books/assets.ts'
import type { Holdings } from '../books/holdings.ts'
import type { Notes } from '../books/notes.ts'
import type { Positions } from '../books/positions.ts'
import { featureOf, handlerOf, statedAmount } from '../features/table.ts'
import { NATIVE, sumOf } from '../formats.ts'
import type { Wallet } from '../keys/wallet.ts'
import type { Finding } from '../scan/finding.ts'
import type { ScanLoop } from '../scan/scan-loop.ts'
import type { Scope } from '../scope.ts'
import type { LostPayments } from '../send/lost-payments.ts'
import type { Outbox } from '../send/outbox.ts'
import type { Payer } from '../send/payer.ts'
import type { PaymentRecord } from '../send/payment-record.ts'
import { readSigned } from '../send/signing.ts'
import { readOfflineFile } from './offline-file.ts'

interface BroadcastParts {
  scope: Scope
  light: LightNode
  wallet: Wallet
  notes: Notes
  tokens: Pick<Tokens, 'label'>
  positions: Pick<Positions, 'find'>
  holdings: Pick<Holdings, 'of'>
  outbox: Pick<Outbox, 'get' | 'actsOn'>
  lost: Pick<LostPayments, 'resentBy'>
  payer: Pick<Payer, 'adopt'>
  scanning: Pick<ScanLoop, 'scan'>
}

/** Each signing of a plan has another id, so one that was paid shows only in what it has used up. */
const overtaken = (reason: string) =>
  new SottoError(
    'plan_stale',
    `Nothing was sent, because ${reason}, perhaps by another signed copy of this plan. Look in the history before you plan it again.`,
  )

function checkSendable(parts: BroadcastParts, findings: Finding[]): void {
  const { notes, positions, outbox, light } = parts
  const stateOf = notes.states()
  light.assertCanPay()
  for (const { id, keyImages, action } of findings) {
    if (outbox.get(id) || light.stream.findTransaction(Buffer.from(id, 'hex'))) {
      throw new SottoError('already_sent', 'This payment has been sent already. Look for it in the history.')
    }
    if (keyImages.some((image) => !notes.find(image) || stateOf(notes.get(image, 'file')) === 'reserved')) {
      throw overtaken('one of its notes has been spent')
    }
    const position = isPositionAction(action) ? hexOf(action.position) : undefined
    if (keyImages.length === 0 && (!position || !positions.find(position) || outbox.actsOn(position)))
      throw overtaken('the position has changed')
  }
  if (findings.some(({ expiresAt }) => expiresAt < light.tip().time))
    throw new SottoError('expired', 'This payment has expired, and nothing was spent. Plan it again.')
}

/** What a transaction moves, as its plan counted it. */
function movedBy({ holdings }: BroadcastParts, finding: Finding, asset: string): bigint {
  const { action, outgoing, incoming, keyImages, fee } = finding
  if (!action) return sumOf(outgoing.length > 0 ? outgoing : incoming.filter((note) => note.asset === asset))
  const [held, positionFee] = [holdings.of(featureOf(action)), keyImages.length > 0 ? 0n : fee]
  return statedAmount(action) ?? handlerOf(action).impliedAmount?.(action, held, positionFee) ?? 0n
}

function recordOf(parts: BroadcastParts, findings: Finding[]): PaymentRecord {
  const { notes, tokens, lost, scope } = parts
  const { id, issued, keyImages } = findings[0]!
  const token = keyImages.map((image) => notes.get(image, 'file').asset).find((asset) => asset !== NATIVE)
  return {
    id,
    created: scope.host.now(),
    asset: issued ?? tokens.label(token),
    amount: findings.reduce((sum, finding) => sum + movedBy(parts, finding, token ?? NATIVE), 0n),
    parts: findings.map((finding) => ({
      fee: finding.fee,
      recipients: finding.outgoing.length,
      attempts: [finding.id],
    })),
    isCancelled: false,
    resends: lost.resentBy(findings[0]!),
  }
}

/** What is recorded is read from the signed bytes themselves. The same file twice is one payment. */
export async function broadcastSigned(parts: BroadcastParts, file: Uint8Array, call: Call): Promise<Payment> {
  const { network, contents } = readOfflineFile('signed', file, parts.wallet.keys.all())
  if (network !== parts.light.chainId) {
    throw new SottoError(
      'wrong_network',
      'This payment was signed for another network. Switch to that one.',
      { field: 'file' },
    )
  }
  if (contents.transactions.length === 0)
    throw new SottoError('invalid_file', 'This file holds no transaction.', { field: 'file' })
  await parts.scanning.scan()
  const transactions = contents.transactions.map((bytes) => readSigned(bytes, parts.scope.keyring.all()))
  const findings = transactions.map(({ finding }) => finding)
  const describe = () => {
    checkSendable(parts, findings)
    return recordOf(parts, findings)
  }
  return parts.payer.adopt(transactions, describe, call)
}
