import { hexToBytes } from '@noble/hashes/utils.js'
import { formatAmount } from '../../../shared/amount.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { pageOf } from '../../../shared/api/paging.ts'
import type { stakingMethods } from '../../../shared/api/staking.ts'
import { SottoError } from '../../../shared/errors.ts'
import { isoTime } from '../../../shared/time.ts'
import { thin } from '../../wallet/books/history/series.ts'
import {
  planEdit,
  planHandOver,
  planRegistration,
  planRetirement,
  planUnjailing,
} from '../../wallet/features/staking/operator-plans.ts'
import { planStake, planUnstake, planWithdrawal } from '../../wallet/features/staking/stake-plans.ts'
import { positionView, stakingInfo, validatorRows } from '../../wallet/features/staking/views.ts'
import type { App } from '../context.ts'
import { planner } from './planner.ts'

export const stakingHandlers = (app: App): Handlers<typeof stakingMethods> => ({
  'staking.info': ({ network }) => stakingInfo(app.networks.get(network).light),

  async 'validator.list'({ wallet, network }) {
    const session =
      wallet === undefined ? undefined : await app.wallets.session({ wallet, network }).current()
    return { data: validatorRows(app.networks.get(network).light, session?.stakes) }
  },

  'validator.planRegister': planner(app, (session, params, rate) => {
    const network = app.networks.get(params.network)
    // With the salt of prepared keys on the ledger, the phrase alone gives them back.
    const { keyOrigin } = network.record
    const salt = keyOrigin ? hexToBytes(keyOrigin.salt) : undefined
    return planRegistration(session, { ...params, consensusSecret: network.consensusKey(), salt }, rate)
  }),
  'validator.planEdit': planner(app, planEdit),
  'validator.planRetire': planner(app, planRetirement),
  'validator.planUnjail': planner(app, planUnjailing),
  'validator.planHandOver': planner(app, planHandOver),

  async 'stake.list'(params) {
    const { stakes, light } = await app.wallets.session(params).current()
    const { data, hasMore } = pageOf(stakes.open(), params)
    return { data: data.map((stake) => positionView(stake, light.nativeAsset().decimals)), hasMore }
  },

  async 'stake.rewards'(params) {
    const { stakes, light } = await app.wallets.session(params).current()
    if (params.position !== undefined && !stakes.find(params.position)) {
      throw new SottoError('unknown_position', 'This wallet has no such position.', { field: 'position' })
    }
    const { decimals } = light.nativeAsset()
    const points = thin(stakes.earnings(params.position))
    return {
      data: points.map(({ time, value }) => ({ time: isoTime(time), earned: formatAmount(value, decimals) })),
    }
  },

  'stake.planAdd': planner(app, planStake),
  'stake.planRemove': planner(app, planUnstake),
  'stake.planWithdraw': planner(app, planWithdrawal),
})
