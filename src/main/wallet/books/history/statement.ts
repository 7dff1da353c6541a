// A statement has confirmed lines, oldest first, each in one asset. Its balance is that asset's on the line
// before + amount − fee, and a feature's balance moves by the line's figures in that feature.
import type { JournalEvent } from '../../features/feature.ts'
import { FEATURES, rowKindOf } from '../../features/table.ts'
import { NATIVE, sumOf } from '../../formats.ts'
import { Replay } from '../../scan/replay.ts'
import type { ScanLoop } from '../../scan/scan-loop.ts'
import { scanIncomplete } from '../../scan/tip.ts'
import type { Scope } from '../../scope.ts'
import { Positions } from '../positions.ts'
import type { Filter, History } from './history.ts'
import type { Range } from './range.ts'
import type { Row } from './rows.ts'

/** An event of a journal, with the column of the balance that it moves. */
type Event = JournalEvent & { balanceColumn: string }

interface Part {
  row: Row
  event?: Event
}

export interface StatementLine extends Part {
  kind: string
  balance: bigint
  /** What each feature holds of the line's asset, by the column of its balance. */
  held: Partial<Record<string, bigint>>
}

export interface Statement {
  /** False while the part of the ledger that they are read from is not on this computer. */
  hasJournals: boolean
  lines: AsyncGenerator<StatementLine[]>
}

interface StatementParts {
  scope: Scope
  history: History
  scanning: Pick<ScanLoop, 'state'>
}

export const STATEMENT_SECTIONS = FEATURES.flatMap(({ statement }) => statement ?? [])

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
function partOf(event: Event, account: string): Required<Part> {
  const { kind, transaction = '', height, time } = event
  const row: Row = {
    id: transaction,
    transaction,
    kind,
    status: 'confirmed',
    account,
    asset: NATIVE,
    amount: 0n,
    fee: 0n,
    recipients: [],
    height,
    time,
  }
  return { row, event }
}

/** Gives the function that puts each row in turn among the journals' events, and the one that gives the rest. */
function merger(events: Required<Part>[]) {
  const places = new Map(events.map(({ row }, place) => [row.transaction, place]))
  let next = 0
  function merge(row: Row): Part[] {
    const [start, place] = [next, places.get(row.transaction) ?? -1]
    if (place >= start && row.asset === NATIVE) {
      next = place + 1
      return [...events.slice(start, place), { row, event: events[place]!.event }]
    }
    while (next < events.length && events[next]!.row.height! < row.height!) next++
    return [...events.slice(start, next), { row }]
  }
  return { merge, rest: () => events.slice(next) }
}

/** The rows up to `last`, since the scan goes on while they are read. */
async function* partsOf(
  history: History,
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
  history: History,
  slices: AsyncGenerator<Part[]>,
  filter: Filter,
  signal: AbortSignal,
): AsyncGenerator<StatementLine[]> {
  const matches = history.matcher({ ...filter, kind: undefined })
  const balances = new Map<string, bigint>()
  let held: StatementLine['held'] = {}
  for await (const parts of slices) {
    signal.throwIfAborted()
    yield parts.flatMap(({ row, event }) => {
      const balance = (balances.get(row.asset) ?? 0n) + row.amount - row.fee
      balances.set(row.asset, balance)
      if (event) held = { ...held, [event.balanceColumn]: (held[event.balanceColumn] ?? 0n) + event.change }
      const kind = event?.cause ?? row.kind
      if ((filter.kind && kind !== filter.kind) || !matches(row)) return []
      return { row, event, kind, balance, held: row.asset === NATIVE ? held : {} }
    })
  }
}

/** Those of the entries before `end`, oldest first. Nothing if the light node lacks some of these. */
async function journalEvents(scope: Scope, range: Range, end: number, signal: AbortSignal) {
  const positions = new Positions(scope)
  const journals = STATEMENT_SECTIONS.map(({ journal }) => journal({ scope, positions, range, rowKindOf }))
  if (!(await new Replay(scope, journals).catchUp(end, signal))) return undefined
  return STATEMENT_SECTIONS.flatMap(({ balance: balanceColumn }, i) =>
    journals[i]!.events().map((event) => ({ ...event, balanceColumn })),
  )
    .sort((a, b) => a.height - b.height)
    .map((event) => partOf(event, positions.find(event.position)!.account))
}

/** Lines that the filter leaves out still count in the balances, unless they are another account's. */
export async function statementOf(
  { scope, history, scanning }: StatementParts,
  filter: Filter,
  signal: AbortSignal,
): Promise<Statement> {
  const { scanned, total } = scanning.state()
  // A file carries no mark that its last lines are missing.
  if (scanned < total) throw scanIncomplete()
  const last = history.rows.confirmed.walk({ direction: 'backward', limit: 1 })[0]?.value.id

  const events = await journalEvents(scope, filter, scanned, signal)
  const parts = partsOf(history, events ?? [], { last, account: filter.account })
  return { hasJournals: events !== undefined, lines: linesOf(history, parts, filter, signal) }
}
