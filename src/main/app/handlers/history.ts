import { formatAmount } from '../../../shared/amount.ts'
import type { historyMethods } from '../../../shared/api/history.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { isoTime } from '../../wallet/formats.ts'
import { balanceChart } from '../../wallet/history/chart.ts'
import { exportHistory } from '../../wallet/history/export.ts'
import type { Filter } from '../../wallet/history/history.ts'
import type { Session } from '../../wallet/session.ts'
import { scanIncomplete } from '../../wallet/waiting.ts'
import type { App } from '../context.ts'
import { dayOf, savedFile } from './files.ts'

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
    from: from === undefined ? undefined : Date.parse(from),
    to: to === undefined ? undefined : Date.parse(to),
  }
}

export const historyHandlers = (app: App): Handlers<typeof historyMethods> => ({
  'history.list'(params, { signal }) {
    const session = app.wallets.session(params)
    return session.history.list(params, filterOf(session, params), signal)
  },

  'history.get': (params) => app.wallets.session(params).history.get(params.id),

  'history.setNote': (params) => app.wallets.session(params).history.setNote(params.id, params.note),

  'history.changes': (params) => app.wallets.session(params).history.changes(params.cursor, params.limit),

  async 'history.chart'(params, { signal }) {
    const { history, wallet, tokens } = app.wallets.session(params)
    const { id: asset, decimals } = tokens.label(params.asset)
    const points = await balanceChart(
      history,
      { account: wallet.accounts.filter(params.account)?.id, asset },
      signal,
    )
    return {
      data: points.map(({ time, value }) => ({
        time: isoTime(time),
        balance: formatAmount(value, decimals),
      })),
    }
  },

  async 'history.export'(params, { signal }) {
    const session = await app.wallets.session(params).current()
    // A file carries no mark that its last lines are missing.
    const { scanned, total } = session.scanState()
    if (scanned < total) throw scanIncomplete()
    const text = await exportHistory(session, params.format, filterOf(session, params), signal)
    return savedFile(`${params.wallet}-history-${dayOf(app.now())}.${params.format}`, text)
  },
})
