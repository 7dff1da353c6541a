import type { Handlers } from '../../../shared/api/method.ts'
import type { signerMethods } from '../../../shared/api/signer.ts'
import type { App } from '../context.ts'
import { canRecover, recover, standBy } from '../networks/recovery.ts'

export const signerHandlers = (app: App): Handlers<typeof signerMethods> => ({
  'network.recover': (params, call) => recover(app, params, call),
  'network.canRecover': ({ wallet, network }) => canRecover(app, wallet, app.networks.get(network)),
  'node.standBy': ({ network }) => standBy(app.networks.get(network)),
})
