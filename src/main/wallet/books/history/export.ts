import { stringify } from 'csv-stringify/sync'
import { formatAmount } from '../../../../shared/amount.ts'
import { tickerOf } from '../../../../shared/ticker.ts'
import type { Wallet } from '../../keys/wallet.ts'
import type { History } from './history.ts'
import { type Statement, STATEMENT_SECTIONS, type StatementLine } from './statement.ts'

/** Programs read these by place, so new ones go last. */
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
  ...STATEMENT_SECTIONS.flatMap(({ figures, balance, labels }) => [...figures, balance, ...labels]),
]
type Line = Record<string, string>

interface ExportParts {
  history: History
  wallet: Pick<Wallet, 'accounts'>
}

/** Text that someone chose. A spreadsheet would run it if it began like a formula. */
const FREE_TEXT = ['account', 'label', 'memo', 'note', ...STATEMENT_SECTIONS.flatMap(({ labels }) => labels)]
const BYTE_ORDER_MARK = '\ufeff'

function lineWriter({ history, wallet }: ExportParts, { hasJournals }: Statement) {
  const names = new Map(wallet.accounts.all().map(({ id, name }) => [id, name]))
  return ({ row, event, kind, balance, held }: StatementLine): Line => {
    const { time, height, account, asset, amount, fee, address, label, memo, note, transaction } =
      history.view(row)
    const figure = (units = 0n) => (hasJournals ? formatAmount(units, asset.decimals) : '')
    const featureCells = STATEMENT_SECTIONS.flatMap((section) => [
      ...section.figures.map((column) => [column, figure(event?.figures[column])]),
      [section.balance, figure(held[section.balance])],
      ...section.labels.map((column) => [column, event?.labels[column] ?? '']),
    ])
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
      ...Object.fromEntries(featureCells),
    }
  }
}

/** A spreadsheet set to split at semicolons or tabs starts a cell after one of those too, or on a new line. */
const defuse = (text: string) => text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'")

function inert(line: Line): Line {
  return { ...line, ...Object.fromEntries(FREE_TEXT.map((column) => [column, defuse(line[column]!)])) }
}

export async function writeStatement(
  parts: ExportParts,
  statement: Statement,
  format: 'csv' | 'json',
): Promise<string> {
  const pieces: string[] = []
  const lineOf = lineWriter(parts, statement)
  const csv = { columns: COLUMNS, record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ }
  for await (const slice of statement.lines) {
    const lines = slice.map(lineOf)
    if (format === 'csv') pieces.push(stringify(lines.map(inert), csv))
    else
      for (const line of lines) pieces.push(`  ${JSON.stringify({ ...line, height: Number(line.height) })}`)
  }
  if (format === 'csv') return `${BYTE_ORDER_MARK}${COLUMNS.join()}\r\n${pieces.join('')}`
  return `[\n${pieces.join(',\n')}\n]\n`
}
