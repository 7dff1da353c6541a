import type { Handlers } from '../../../shared/api/method.ts'
import type { signerMoveMethods } from '../../../shared/api/signer-move.ts'
import {
  type Checked,
  offeredTo,
  planAcceptance,
  planOffer,
  planOfferWithdrawal,
} from '../../wallet/features/staking/signer-plans.ts'
import type { App } from '../context.ts'
import { moveStatus } from '../signer-move/status.ts'
import { prepare, readyToAccept } from '../signer-move/taking-over.ts'
import { planner } from './planner.ts'

export function signerMoveHandlers(app: App): Handlers<typeof signerMoveMethods> {
  async function status({ wallet, network }: { wallet?: string; network?: string }) {
    const session =
      wallet === undefined ? undefined : await app.wallets.session({ wallet, network }).current()
    return moveStatus(app.networks.get(network), session?.stakes, app.now())
  }
  const planAccept = planner(
    app,
    (session, _: object, rate, checked: Checked) => planAcceptance(session, checked, rate),
    async (params, call) => {
      const { validator } = offeredTo(await app.wallets.session(params).current())
      const warnings = await readyToAccept(app, app.networks.get(params.network), validator, call)
      return { validator, warnings }
    },
  )
  return {
    'signer.status': status,
    'signer.prepare': (params) => prepare(app, params).then(() => status(params)),
    'signer.planOffer': planner(app, planOffer),
    'signer.planWithdraw': planner(app, planOfferWithdrawal),
    'signer.planAccept': ({ task: _task, ...params }, call) => planAccept(params, call),
  }
}
