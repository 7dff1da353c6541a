// Finds the payments of a plan that this wallet has made already, or is still making.
import { formatCount } from '../../../shared/amount.ts'
import { MAX_PAGE } from '../../../shared/api/fields.ts'
import { formatDate, formatDateTime } from '../../../shared/time.ts'
import type { Tokens } from '../books/assets.ts'
import type { Contacts } from '../books/contacts.ts'
import type { History } from '../books/history/history.ts'
import type { Recipient } from '../books/history/rows.ts'
import { NATIVE, withTicker } from '../formats.ts'
import type { Scope } from '../scope.ts'
import { isUnderWay, type Outbox } from '../send/outbox.ts'
import { isOutstanding, outcomeOf } from '../send/payment-record.ts'
import type { Payments } from '../send/payments.ts'
import { count, shortAddress } from '../words.ts'

const DAY = 86_400_000
/** Shorter than any month, so that a standing monthly payment does not teach people to skip warnings. */
const LATELY = 21 * DAY
/** A request is meant to be paid once, and its reminder may come months later. */
const LATELY_FOR_A_REQUEST = 366 * DAY
const MAX_NAMED = 3

const STANDINGS = ['confirmed', 'underWay', 'unsent'] as const
type Standing = (typeof STANDINGS)[number]

interface Asked extends Recipient {
  isRequest: boolean
}

interface Earlier extends Recipient {
  standing: Standing
  time: number
  /** What it would have been short by, had the recipients borne the fee. */
  feeShare: bigint
}

export interface RepeatParts {
  scope: Scope
  history: History
  payments: Pick<Payments, 'list' | 'record'>
  outbox: Outbox
  contacts: Pick<Contacts, 'nameOf'>
  tokens: Pick<Tokens, 'label'>
}

/** Read from the history, so that what another copy of the wallet paid counts too. Newest first. */
async function* earlierPayments({ history, payments, outbox }: RepeatParts, asset: string, since: number) {
  const spread = (recipients: Recipient[], fee: bigint, standing: Standing, time: number) =>
    recipients.map((recipient): Earlier => ({
      ...recipient,
      standing,
      time,
      feeShare: asset === NATIVE ? fee / BigInt(recipients.length) : 0n,
    }))

  for (const { id } of payments.list({ limit: MAX_PAGE }, true).data) {
    const { parts: planned, created, ...record } = payments.record(id)
    const unsent = planned.filter(
      (part) => record.asset.id === asset && isOutstanding(outcomeOf(part, outbox)),
    )
    yield unsent.flatMap(({ step, fee }) => spread(step?.payments ?? [], fee, 'unsent', created))
  }
  for await (const rows of history.rows.walk('backward')) {
    yield rows
      .filter((row) => row.asset === asset && (row.status === 'confirmed' || isUnderWay(row.status)))
      .flatMap(({ recipients, fee, status, time }) =>
        spread(recipients, fee, status === 'confirmed' ? status : 'underWay', time),
      )
    if (rows.some(({ status, time }) => status === 'confirmed' && time < since)) return
  }
}

function repeats(asked: Asked, earlier: Earlier, now: number): boolean {
  const age = earlier.standing === 'confirmed' ? now - earlier.time : 0
  // A request may have been paid with any amount. Without a memo it may be anyone's standing address.
  const isSameRequest = asked.isRequest && asked.memo === earlier.memo
  if (isSameRequest && asked.memo !== '') return age <= LATELY_FOR_A_REQUEST
  // It may have been paid by hand, without its memo.
  const isSameMemo = asked.memo === earlier.memo || asked.memo === '' || earlier.memo === ''
  const shortBy = asked.amount - earlier.amount
  const isSameAmount =
    shortBy === 0n || (earlier.feeShare > 0n && [0n, 1n].includes(shortBy - earlier.feeShare))
  return age <= LATELY && (isSameRequest || (isSameAmount && isSameMemo))
}

export async function repeatWarnings(parts: RepeatParts, asset: string, asked: Asked[], signal: AbortSignal) {
  const now = parts.scope.host.now()
  const since = now - (asked.some(({ isRequest }) => isRequest) ? LATELY_FOR_A_REQUEST : LATELY)
  const byAddress = Map.groupBy(asked, ({ address }) => address)
  const found = new Map<Asked, Earlier>()
  for await (const slice of earlierPayments(parts, asset, since)) {
    signal.throwIfAborted()
    for (const earlier of slice) {
      const repeat = byAddress
        .get(earlier.address)
        ?.find((each) => !found.has(each) && repeats(each, earlier, now))
      if (repeat) found.set(repeat, earlier)
    }
  }
  return STANDINGS.flatMap((standing) => {
    const some = [...found.values()].filter((earlier) => earlier.standing === standing)
    if (some.length === 0) return []
    return asked.length === 1
      ? describeOne(parts, asset, asked[0]!, some[0]!)
      : describeMany(parts, some, asked.length)
  })
}

const ADVICE: Record<Standing, string> = {
  confirmed: 'Sending this pays again.',
  underWay: 'Sending this as well pays twice.',
  unsent: 'Resume that batch instead, which pays nobody twice.',
}

const nameOf = ({ contacts }: RepeatParts, { address }: Recipient) =>
  contacts.nameOf(address) ?? shortAddress(address)

function describeOne(parts: RepeatParts, asset: string, { isRequest }: Asked, earlier: Earlier): string {
  const what = `${withTicker(earlier.amount, parts.tokens.label(asset))} to ${nameOf(parts, earlier)}`
  const subject = isRequest ? 'A payment of this request' : 'The same payment'
  const when = formatDateTime(earlier.time)
  const state = {
    confirmed: `was already made on ${when}`,
    underWay: `was already sent on ${when}, and is still waiting for confirmation`,
    unsent: `is already waiting in an unfinished batch of ${when}`,
  }
  return `${subject} ${state[earlier.standing]}: ${what}. ${ADVICE[earlier.standing]}`
}

function describeMany(parts: RepeatParts, some: Earlier[], total: number): string {
  const [{ standing, time }] = some as [Earlier]
  const isAll = some.length === total
  const [were, are] = isAll || some.length === 1 ? ['was', 'is'] : ['were', 'are']
  const [first, last] = [some.at(-1)!.time, time]
  const when =
    formatDate(first) === formatDate(last)
      ? `on ${formatDateTime(last)}`
      : `from ${formatDate(first)} to ${formatDate(last)}`
  const state = {
    confirmed: `${were} already paid ${when}`,
    underWay: `${were} already sent ${when}, and ${are} still waiting for confirmation`,
    unsent: `${are} already waiting in an unfinished batch, begun ${when}`,
  }
  if (isAll) return `This whole list ${state[standing]}. ${ADVICE[standing]}`
  const names = [...new Set(some.map((earlier) => nameOf(parts, earlier)))]
  const others = names.length > MAX_NAMED ? ` and ${count(names.length - MAX_NAMED, 'other')}` : ''
  const whom = names.slice(0, MAX_NAMED).join(', ') + others
  return `${formatCount(some.length)} of these ${count(total, 'payment')} ${state[standing]}: to ${whom}. ${ADVICE[standing]}`
}
