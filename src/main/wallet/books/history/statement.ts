// A statement has confirmed lines, oldest first, each in one asset. Its balance is that asset's on the line
// before + amount − fee, and its stake balance moves by the line's stake figures.
import { NATIVE, sumOf } from '../../formats.ts'
import type { Session } from '../../session.ts'
import { Stakes } from '../../features/staking/stakes.ts'
import { scanIncomplete } from '../../waiting.ts'
import type { Filter } from './history.ts'
import type { Row } from './rows.ts'
import { changeIn, type StakeEvent, StakeJournal } from '../../features/staking/stake-journal.ts'

interface Part {
  row: Row
  stake?: StakeEvent
}

export interface StatementLine extends Part {
  kind: StakeEvent['kind']
  balance: bigint
  stakeBalance: bigint
}

export interface Statement {
  /** False while the part of the ledger that they are read from is not on this computer. */
  hasStakes: boolean
  lines: AsyncGenerator<StatementLine[]>
}

/** A payment to many takes a line for each, and a token payment's fee a line of its own in the coin. */
function split(row: Row): Row[] {
  const isItemised = row.recipients.length > 1 && sumOf(row.recipients) === -row.amount
  const parts = isItemised
    ? row.recipients.map((recipient) => ({
        ...row,
        amount: -recipient.amount,
        fee: 0n,
        recipients: [recipient],
      }))
    : [{ ...row, fee: 0n }]
  if (row.asset === NATIVE) parts[0]!.fee = row.fee
  else if (row.fee > 0n) parts.push({ ...row, asset: NATIVE, amount: 0n, recipients: [] })
  return parts
}

/** The line that an event takes if no row of the history carries it. It touches no note. */
function partOf(stake: StakeEvent, account: string): Required<Part> {
  const { kind, transaction = '', height, time } = stake
  const row: Row = {
    id: transaction,
    transaction,
    kind: kind === 'reward' || kind === 'slash' ? 'stake' : kind,
    status: 'confirmed',
    account,
    asset: NATIVE,
    amount: 0n,
    fee: 0n,
    recipients: [],
    height,
    time,
  }
  return { row, stake }
}

/** Gives the function that puts each row in turn among the stakes' events, and the one that gives the rest. */
function merger(events: Required<Part>[]) {
  const places = new Map(events.map(({ row }, place) => [row.transaction, place]))
  let next = 0
  function merge(row: Row): Part[] {
    const [start, place] = [next, places.get(row.transaction) ?? -1]
    if (place >= start && row.asset === NATIVE) {
      next = place + 1
      return [...events.slice(start, place), { row, stake: events[place]!.stake }]
    }
    while (next < events.length && events[next]!.row.height! < row.height!) next++
    return [...events.slice(start, next), { row }]
  }
  return { merge, rest: () => events.slice(next) }
}

/** The rows up to `last`, since the scan goes on while they are read. */
async function* partsOf(
  { history }: Session,
  events: Required<Part>[],
  { last, account }: { last: string | undefined; account: string | undefined },
): AsyncGenerator<Part[]> {
  const isWanted = (row: Row) => account === undefined || row.account === account
  const { merge, rest } = merger(events.filter(({ row }) => isWanted(row)))
  let isDone = last === undefined
  for await (const slice of history.rows.confirmed.slices('forward')) {
    if (isDone) break
    const end = slice.findIndex(({ id }) => id === last)
    isDone = end >= 0
    yield (isDone ? slice.slice(0, end + 1) : slice).filter(isWanted).flatMap(split).flatMap(merge)
  }
  // A rescan has emptied the history meanwhile.
  if (!isDone) throw scanIncomplete()
  yield rest()
}

async function* linesOf(
  { history }: Session,
  slices: AsyncGenerator<Part[]>,
  filter: Filter,
  signal: AbortSignal,
): AsyncGenerator<StatementLine[]> {
  const matches = history.matcher({ ...filter, kind: undefined })
  const balances = new Map<string, bigint>()
  let staked = 0n
  for await (const parts of slices) {
    signal.throwIfAborted()
    yield parts.flatMap(({ row, stake }) => {
      const balance = (balances.get(row.asset) ?? 0n) + row.amount - row.fee
      balances.set(row.asset, balance)
      if (stake) staked += changeIn(stake.figures)
      const kind = stake && !stake.transaction ? stake.kind : row.kind
      if ((filter.kind && kind !== filter.kind) || !matches(row)) return []
      return { row, stake, kind, balance, stakeBalance: row.asset === NATIVE ? staked : 0n }
    })
  }
}

/** Lines that the filter leaves out still count in the balances, unless they are another account's. */
export async function statementOf(session: Session, filter: Filter, signal: AbortSignal): Promise<Statement> {
  const { history, scope } = session
  const { scanned, total } = session.scanState()
  // A file carries no mark that its last lines are missing.
  if (scanned < total) throw scanIncomplete()
  const last = history.rows.confirmed.walk({ direction: 'backward', limit: 1 })[0]?.value.id

  const journal = new StakeJournal(filter)
  const stakes = new Stakes(scope, journal)
  const hasStakes = await stakes.catchUp(scanned, signal)
  const accounts = new Map(stakes.standings().map(({ id }) => [id, stakes.accountOf(id)]))
  const events = hasStakes
    ? journal.events().map((event) => partOf(event, accounts.get(event.position)!))
    : []
  const parts = partsOf(session, events, { last, account: filter.account })
  return { hasStakes, lines: linesOf(session, parts, filter, signal) }
}
