import { formatAmount } from '../../../shared/amount.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { pageOf } from '../../../shared/api/paging.ts'
import type { tokenMethods } from '../../../shared/api/tokens.ts'
import { labelOfAsset, markAsset } from '../../wallet/books/assets.ts'
import { planBurn, planIssue } from '../../wallet/features/tokens/plans.ts'
import type { App } from '../context.ts'
import { planner } from './planner.ts'

export const tokenHandlers = (app: App): Handlers<typeof tokenMethods> => ({
  'token.list'(params) {
    const { light } = app.networks.get(params.network)
    const rows = light.stream.assets().map((asset) => ({
      ...labelOfAsset(asset),
      supply: formatAmount(asset.issued - asset.burned, asset.decimals),
    }))
    const { data, hasMore } = pageOf(rows.reverse(), params)
    const marked = data.map((row) => ({ ...row, ...markAsset(light, row) }))
    return {
      data: marked.map((row) => ({ ...row, sharesTicker: row.distinctTicker !== undefined })),
      hasMore,
    }
  },

  'token.planIssue': planner(app, planIssue),

  'token.planBurn': planner(app, planBurn),

  'token.accept'(params) {
    const session = app.wallets.session(params)
    session.tokens.accept(session.tokens.label(params.asset))
    session.scope.watchers.wake()
    return {}
  },
})
