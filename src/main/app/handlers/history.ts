import { formatAmount } from '../../../shared/amount.ts'
import type { historyMethods } from '../../../shared/api/history.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { isoTime } from '../../../shared/time.ts'
import { balanceChart } from '../../wallet/books/history/chart.ts'
import { writeStatement } from '../../wallet/books/history/export.ts'
import type { Filter } from '../../wallet/books/history/history.ts'
import { readRange } from '../../wallet/books/history/range.ts'
import { statementOf } from '../../wallet/books/history/statement.ts'
import { skipNotice } from '../../wallet/scan/skipped.ts'
import type { Session } from '../../wallet/session.ts'
import type { App } from '../context.ts'
import { dayOf, savedFile } from './files.ts'

const WITHOUT_STAKES =
  'The staking columns are blank, because this computer has to download the ledger again. Export again when it has.'

type FilterParams = Omit<Filter, 'from' | 'to'> & { from?: string; to?: string }

function filterOf(
  { wallet, tokens }: Session,
  { search, kind, account, asset, from, to }: FilterParams,
): Filter {
  return {
    search,
    kind,
    account: wallet.accounts.filter(account)?.id,
    asset: asset === undefined ? undefined : tokens.label(asset).id,
    ...readRange({ from, to }),
  }
}

export const historyHandlers = (app: App): Handlers<typeof historyMethods> => ({
  async 'history.list'(params, { signal }) {
    const session = app.wallets.session(params)
    const filter = filterOf(session, params)
    return { ...(await session.history.list(params, filter, signal)), ...skipNotice(session, filter.account) }
  },

  'history.get': (params) => app.wallets.session(params).history.get(params.id),

  'history.setNote': (params) => app.wallets.session(params).history.setNote(params.id, params.note),

  'history.changes': (params) => app.wallets.session(params).history.changes(params.cursor, params.limit),

  async 'history.chart'(params, { signal }) {
    const session = app.wallets.session(params)
    const { id: asset, decimals } = session.tokens.label(params.asset)
    const { account, from, to } = filterOf(session, params)
    const points = await balanceChart(session.history, { account, asset, from, to }, signal)
    return {
      data: points.map(({ time, value }) => ({
        time: isoTime(time),
        balance: formatAmount(value, decimals),
      })),
      ...skipNotice(session, account),
    }
  },

  async 'history.export'(params, { signal }) {
    const session = await app.wallets.session(params).current()
    const filter = filterOf(session, params)
    const statement = await statementOf(session, filter, signal)
    const text = await writeStatement(session, statement, params.format)
    return {
      ...savedFile(`${params.wallet}-history-${dayOf(app.now())}.${params.format}`, text),
      ...skipNotice(session, filter.account),
      warnings: statement.hasJournals ? [] : [WITHOUT_STAKES],
    }
  },
})
