// The online side of offline signing: it exports a plan, and later sends what comes back.
import type { Call } from '../../../shared/api/method.ts'
import type { Payment } from '../../../shared/api/payments.ts'
import { SottoError } from '../../../shared/errors.ts'
import { isPositionAction } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import { NATIVE, sumOf } from '../formats.ts'
import type { Finding } from '../scan/finding.ts'
import type { Session } from '../session.ts'
import { MAX_OFFLINE_STEPS, readOfflineFile, writeOfflineFile } from './offline-file.ts'
import type { PaymentRecord } from '../send/payment-record.ts'
import { inputsOf } from '../plan/plan.ts'
import { checkUnclaimed, expiryAfter, readyStep } from '../plan/readiness.ts'
import { readSigned } from '../send/signing.ts'

/** Time enough to carry a file there and back. */
const LIFETIME_MS = 24 * 3_600_000

export function exportPlan(session: Session, id: string): string {
  const { reviews, rings, lost, light, wallet, scope } = session
  const plan = reviews.get(id)
  const { asset, steps } = plan
  const chained = steps.findIndex((step) => inputsOf(step).some((coin) => 'changeOf' in coin))
  const possible = Math.min(chained < 0 ? steps.length : chained, MAX_OFFLINE_STEPS)
  if (possible < steps.length) {
    const recipients = steps.slice(0, possible).flatMap((step) => step.payments).length
    const advice =
      recipients > 0
        ? `Pay the first ${recipients} recipients now, and the rest after that.`
        : 'Do it in smaller parts.'
    throw new SottoError(
      'needs_several_rounds',
      `Only ${possible} of its ${steps.length} transactions can be signed in one trip. ${advice}`,
    )
  }
  checkUnclaimed(session, plan)
  const expiresAt = expiryAfter(session, LIFETIME_MS)
  const orders = steps.map((step) => rings.order(readyStep(session, step), expiresAt))
  if (plan.resends) lost.noteExported(plan.resends, steps[0]!, expiresAt)
  const { viewKey } = wallet.keys.get(steps[0]!.account.key)
  return writeOfflineFile(
    'plan',
    { coin: light.nativeAsset(), asset, orders },
    { viewKey, network: light.chainId, random: scope.host.random },
  )
}

/** Each signing of a plan has another id, so one that was paid shows only in what it has used up. */
const overtaken = (reason: string) =>
  new SottoError(
    'plan_stale',
    `Nothing was sent, because ${reason}, perhaps by another signed copy of this plan. Look in the history before you plan it again.`,
  )

function checkSendable(session: Session, findings: Finding[]): void {
  const { notes, stakes, outbox, light } = session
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
    if (keyImages.length === 0 && (!position || !stakes.find(position) || outbox.actsOn(position)))
      throw overtaken('the position has changed')
  }
  if (findings.some(({ expiresAt }) => expiresAt < light.tip().time))
    throw new SottoError('expired', 'This payment has expired, and nothing was spent. Plan it again.')
}

/** What a transaction moves, as its plan counted it. */
function movedBy({ stakes }: Session, finding: Finding, asset: string): bigint {
  const { action, outgoing, incoming, keyImages, fee } = finding
  if (!action) return sumOf(outgoing.length > 0 ? outgoing : incoming.filter((note) => note.asset === asset))
  if (action.kind === 'issue') return action.supply
  if (action.kind === 'unstake' && action.amount === undefined) {
    const staked = stakes.find(hexOf(action.position))?.staked ?? 0n
    return keyImages.length > 0 || staked < fee ? staked : staked - fee
  }
  return ('amount' in action ? action.amount : undefined) ?? 0n
}

function recordOf(session: Session, findings: Finding[]): PaymentRecord {
  const { notes, tokens, lost, scope } = session
  const { id, issued, keyImages } = findings[0]!
  const token = keyImages.map((image) => notes.get(image, 'file').asset).find((asset) => asset !== NATIVE)
  return {
    id,
    created: scope.host.now(),
    asset: issued ?? tokens.label(token),
    amount: findings.reduce((sum, finding) => sum + movedBy(session, finding, token ?? NATIVE), 0n),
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
export async function broadcastSigned(session: Session, file: Uint8Array, call: Call): Promise<Payment> {
  const { network, contents } = readOfflineFile('signed', file, session.wallet.keys.all())
  if (network !== session.light.chainId) {
    throw new SottoError(
      'wrong_network',
      'This payment was signed for another network. Switch to that one.',
      { field: 'file' },
    )
  }
  if (contents.transactions.length === 0)
    throw new SottoError('invalid_file', 'This file holds no transaction.', { field: 'file' })
  await session.scan()
  const transactions = contents.transactions.map((bytes) => readSigned(bytes, session.allKeys()))
  const findings = transactions.map(({ finding }) => finding)
  const describe = () => {
    checkSendable(session, findings)
    return recordOf(session, findings)
  }
  return session.payer.adopt(transactions, describe, call)
}
