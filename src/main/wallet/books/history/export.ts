import { stringify } from 'csv-stringify/sync'
import { formatAmount } from '../../../../shared/amount.ts'
import { tickerOf } from '../../../../shared/ticker.ts'
import type { Session } from '../../session.ts'
import { STAKE_FIGURES, type StakeFigure } from '../../features/staking/stake-journal.ts'
import type { Statement, StatementLine } from './statement.ts'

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
  ...STAKE_FIGURES,
  'stakeBalance',
  'position',
  'validator',
] as const
type Line = Record<(typeof COLUMNS)[number], string>

/** Text that someone chose. A spreadsheet would run it if it began like a formula. */
const FREE_TEXT = ['account', 'label', 'memo', 'note', 'validator'] as const
const BYTE_ORDER_MARK = '\ufeff'

function lineWriter({ history, wallet }: Session, { hasStakes }: Statement) {
  const names = new Map(wallet.accounts.all().map(({ id, name }) => [id, name]))
  return ({ row, stake, kind, balance, stakeBalance }: StatementLine): Line => {
    const { time, height, account, asset, amount, fee, address, label, memo, note, transaction } =
      history.view(row)
    const staking = (units = 0n) => (hasStakes ? formatAmount(units, asset.decimals) : '')
    const figures = STAKE_FIGURES.map((name) => [name, staking(stake?.figures[name])])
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
      ...(Object.fromEntries(figures) as Record<StakeFigure, string>),
      stakeBalance: staking(stakeBalance),
      position: stake?.position ?? '',
      validator: stake?.validator ?? '',
    }
  }
}

/** A spreadsheet set to split at semicolons or tabs starts a cell after one of those too, or on a new line. */
const defuse = (text: string) => text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'")

function inert(line: Line): Line {
  return { ...line, ...Object.fromEntries(FREE_TEXT.map((column) => [column, defuse(line[column])])) }
}

export async function writeStatement(
  session: Session,
  statement: Statement,
  format: 'csv' | 'json',
): Promise<string> {
  const pieces: string[] = []
  const lineOf = lineWriter(session, statement)
  const csv = { columns: [...COLUMNS], record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ }
  for await (const slice of statement.lines) {
    const lines = slice.map(lineOf)
    if (format === 'csv') pieces.push(stringify(lines.map(inert), csv))
    else
      for (const line of lines) pieces.push(`  ${JSON.stringify({ ...line, height: Number(line.height) })}`)
  }
  if (format === 'csv') return `${BYTE_ORDER_MARK}${COLUMNS.join()}\r\n${pieces.join('')}`
  return `[\n${pieces.join(',\n')}\n]\n`
}
