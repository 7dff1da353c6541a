// Money that a payment holds from its signing until the ledger settles it, in words.
import { formatAmount } from '../../../shared/amount.ts'
import type { Balance } from '../../../shared/api/accounts.ts'
import type { SyncCause } from '../../../shared/api/trust.ts'
import { CAUSES } from '../../../shared/sync-words.ts'
import { formatDateTime, isoTime } from '../../../shared/time.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Tokens } from '../books/assets.ts'
import type { Notes } from '../books/notes.ts'
import { NATIVE, sumOf, withTicker } from '../formats.ts'
import { paymentExpiry } from '../plan/expiry.ts'
import { inputsOf, type Plan, plannedNote } from '../plan/plan.ts'
import type { Scope } from '../scope.ts'
import type { Outbox } from './outbox.ts'

export interface ReservationParts {
  scope: Scope
  light: LightNode
  notes: Pick<Notes, 'find'>
  outbox: Pick<Outbox, 'holds' | 'returning'>
  tokens: Pick<Tokens, 'label'>
}

/** Under these, a payment is taken and then waits. */
const STANDSTILLS: (SyncCause | null)[] = ['unreachable', 'providers', 'stopped', 'ownClock', 'signerClock']

type Sum = { asset: string; amount: bigint }

/** "12 HBR and 3 EGG" */
function total({ light, tokens }: ReservationParts, sums: Sum[]): string {
  const assets = [...Map.groupBy(sums, ({ asset }) => asset)]
  return assets
    .map(([id, some]) => withTicker(sumOf(some), id === NATIVE ? light.nativeAsset() : tokens.label(id)))
    .join(' and ')
}

const onExpiry = (when: string) =>
  `If it has not confirmed by ${when}, it expires: nothing is spent, and all is free again when the network is back.`

/** For the review of a plan that cannot confirm now. */
export function standstillWarnings(parts: ReservationParts, { steps }: Plan): string[] {
  const { cause } = parts.light.status()
  if (!cause || !STANDSTILLS.includes(cause)) return []
  const notes = steps.flatMap(inputsOf).flatMap((coin) => parts.notes.find(plannedNote(coin) ?? '') ?? [])
  const reserved =
    notes.length > 0 ? `${total(parts, notes)} stays reserved until it confirms, change included. ` : ''
  return [
    `${CAUSES[cause]}, so this cannot confirm yet. Sotto keeps sending it while this wallet is open.`,
    reserved + onExpiry(`about ${formatDateTime(paymentExpiry(parts.scope))}`),
  ]
}

/** For the balance. Nothing unless a payment is under way. */
export function reservationOf(
  parts: ReservationParts,
  account: string | undefined,
): Pick<Balance, 'reserved' | 'reservedUntil' | 'reservedReason'> {
  const { notes, outbox, light, scope } = parts
  const isRelevant = (item: { account: string }) => account === undefined || item.account === account
  const holds = outbox
    .holds()
    .map(({ keyImages, expiresAt }) => ({
      expiresAt,
      held: keyImages.flatMap((id) => notes.find(id) ?? []).filter(isRelevant),
    }))
    .filter(({ held }) => held.length > 0)
  if (holds.length === 0) return {}
  const held = holds.flatMap((hold) => hold.held)
  const until = Math.max(...holds.map(({ expiresAt }) => expiresAt))
  const change = outbox.returning().filter((item) => isRelevant(item) && !item.isStake)
  const comesBack = change.length > 0 ? `, and ${total(parts, change)} comes back when it does` : ''
  const outlook =
    scope.host.now() > until
      ? `It was valid until ${formatDateTime(until)}. When the network is back, Sotto sees whether it confirmed in time. If not, nothing is spent and all is free again.`
      : `It has yet to confirm${comesBack}. ${onExpiry(formatDateTime(until))}`
  return {
    reserved: formatAmount(sumOf(held.filter(({ asset }) => asset === NATIVE)), light.nativeAsset().decimals),
    reservedUntil: isoTime(until),
    reservedReason: `${total(parts, held)} is reserved for what you have sent. ${outlook}`,
  }
}
