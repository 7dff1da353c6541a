// An export is a statement: confirmed lines, oldest first, each in one asset, with
// balance = that asset's balance on the line before + amount − fee.
import { stringify } from 'csv-stringify/sync'
import { formatAmount } from '../../../shared/amount.ts'
import { tickerOf } from '../../../shared/ticker.ts'
import { NATIVE, sumOf } from '../formats.ts'
import type { Session } from '../session.ts'
import type { Filter } from './history.ts'
import type { Row } from './rows.ts'

const COLUMNS = [
  'time',
  'height',
  'kind',
  'account',
  'asset',
  'amount',
  'fee',
  'balance',
  'address',
  'label',
  'memo',
  'note',
  'transaction',
  'assetId',
] as const
type Line = Record<(typeof COLUMNS)[number], string>

/** Text that someone chose. A spreadsheet would run it if it began like a formula. */
const FREE_TEXT = ['account', 'label', 'memo', 'note'] as const
const BYTE_ORDER_MARK = '\ufeff'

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

async function* linesOf(
  { history, wallet }: Session,
  filter: Filter,
  signal: AbortSignal,
): AsyncGenerator<Line[]> {
  const matches = history.matcher(filter)
  const names = new Map(wallet.accounts.all().map(({ id, name }) => [id, name]))
  const balances = new Map<string, bigint>()
  for await (const rows of history.rows.confirmed.slices('forward')) {
    signal.throwIfAborted()
    const parts = rows.filter(({ account }) => !filter.account || account === filter.account).flatMap(split)
    yield parts.flatMap((part) => {
      const balance = (balances.get(part.asset) ?? 0n) + part.amount - part.fee
      balances.set(part.asset, balance)
      if (!matches(part)) return []
      const { time, height, kind, account, asset, amount, fee, address, label, memo, note, transaction } =
        history.view(part)
      return {
        time,
        height: String(height),
        kind,
        account: names.get(account) ?? account,
        asset: tickerOf(asset),
        amount,
        fee,
        balance: formatAmount(balance, asset.decimals),
        address: address ?? '',
        label: label ?? '',
        memo,
        note,
        transaction,
        assetId: asset.id,
      }
    })
  }
}

/** A spreadsheet set to split at semicolons or tabs starts a cell after one of those too, or on a new line. */
const defuse = (text: string) => text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'")

function inert(line: Line): Line {
  return { ...line, ...Object.fromEntries(FREE_TEXT.map((column) => [column, defuse(line[column])])) }
}

export async function exportHistory(
  session: Session,
  format: 'csv' | 'json',
  filter: Filter,
  signal: AbortSignal,
): Promise<string> {
  const pieces: string[] = []
  const csv = { columns: [...COLUMNS], record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ }
  for await (const lines of linesOf(session, filter, signal)) {
    if (format === 'csv') pieces.push(stringify(lines.map(inert), csv))
    else pieces.push(...lines.map((line) => `  ${JSON.stringify({ ...line, height: Number(line.height) })}`))
  }
  if (format === 'csv') return `${BYTE_ORDER_MARK}${COLUMNS.join()}\r\n${pieces.join('')}`
  return `[\n${pieces.join(',\n')}\n]\n`
}
