import type { Api } from '../../../shared/api/table.ts'
import type { App } from '../context.ts'
import type { HandlerTable } from '../dispatcher.ts'
import { startDemo } from '../networks/demo.ts'
import { reviewFounding } from '../networks/founding-review.ts'
import { checkReach } from '../networks/reach-check.ts'
import { accountHandlers } from './accounts.ts'
import { appHandlers } from './app.ts'
import { ceremonyHandlers, requireCometBft } from './ceremony.ts'
import { contactHandlers } from './contacts.ts'
import { copyHandlers } from './copies.ts'
import { governanceHandlers } from './governance.ts'
import { historyHandlers } from './history.ts'
import { explorerHandlers, networkHandlers } from './networks.ts'
import { paymentHandlers } from './payments.ts'
import { proofHandlers } from './proofs.ts'
import { secondHistoryHandlers } from './second-history.ts'
import { signerMoveHandlers } from './signer-move.ts'
import { signerHandlers } from './signer.ts'
import { stakingHandlers } from './staking.ts'
import { tokenHandlers } from './tokens.ts'
import { walletHandlers } from './wallets.ts'

/** A handler for every method of the API table. The type checker finds any that is missing. */
export function allHandlers(app: App, api: Api): HandlerTable {
  const staking = stakingHandlers(app)
  return {
    ...walletHandlers(app),
    ...accountHandlers(app),
    ...historyHandlers(app),
    ...contactHandlers(app),
    ...paymentHandlers(app),
    ...tokenHandlers(app),
    ...staking,
    ...governanceHandlers(app),
    ...networkHandlers(app),
    ...signerHandlers(app),
    ...signerMoveHandlers(app),
    ...secondHistoryHandlers(app),
    ...ceremonyHandlers(app),
    ...copyHandlers(app),
    ...explorerHandlers(app),
    ...proofHandlers(app),
    ...appHandlers(app),
    'network.review': (params) => reviewFounding(params, params.validators),
    'node.checkReach': ({ network, reach }, { signal }) =>
      checkReach(app, app.networks.get(network), signal, reach),
    'network.demo': (_, call) => startDemo(app, api, call),
    // Without the program the network would stop at the hand-over.
    async 'validator.planHandOver'(params, call) {
      await requireCometBft(app)
      return staking['validator.planHandOver'](params, call)
    },
  }
}
