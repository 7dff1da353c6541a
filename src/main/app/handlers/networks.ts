import type { explorerMethods } from '../../../shared/api/explorer.ts'
import type { Call, Handlers } from '../../../shared/api/method.ts'
import type { networkMethods } from '../../../shared/api/networks.ts'
import type { LightNode } from '../../light/light-node.ts'
import { markAsset } from '../../wallet/books/assets.ts'
import type { App } from '../context.ts'
import { isSmall } from '../copies/own-copy.ts'
import { foundNetwork } from '../networks/founding.ts'
import { makeInvite } from '../networks/invites.ts'

async function syncWithProgress(light: LightNode, { signal, progress }: Call) {
  const stop = light.subscribe(() => {
    const step = light.status().progress
    if (step) progress('Verifying the ledger', step.done, step.total)
  })
  return light.sync(signal).finally(stop)
}

export const networkHandlers = (app: App): Omit<Handlers<typeof networkMethods>, 'network.demo'> => {
  const { networks } = app
  const lightOf = (network: string | undefined) => networks.get(network).light
  return {
    'network.list': () => ({ data: networks.all().map((network) => networks.summaryOf(network)) }),
    'network.found': async (params, { signal }) =>
      networks.summaryOf(await foundNetwork(app, params, { signal, demo: false })),
    async 'network.preview'({ link, acceptOld }, { signal }) {
      const { invite, known } = await networks.preview(link, { signal, acceptOld })
      return { ...invite.preview, known: known !== undefined }
    },
    async 'network.join'({ link, acceptOld, keepCopy }, { signal }) {
      const { invite, known } = await networks.preview(link, { signal, acceptOld })
      known?.light.renew(invite)
      const network = known ?? (await networks.add({ id: invite.preview.id, source: invite }))
      if (!known && keepCopy && (await isSmall(network.light, invite.block, signal)))
        await network.setFullNode(true)
      return networks.use(network)
    },
    async 'network.renewTrust'({ network, offer }, call) {
      await lightOf(network).renewal.confirm(offer, call.signal)
      return syncWithProgress(lightOf(network), call)
    },
    'network.use': ({ network }) => networks.use(networks.get(network)),
    async 'network.leave'({ network }) {
      await networks.leave(networks.get(network))
      return {}
    },
    'network.status': ({ network }) => lightOf(network).status(),
    'network.sync': ({ network }, call) => syncWithProgress(lightOf(network), call),
    'network.invite': ({ network, reach }) => makeInvite(app, networks.get(network), reach),
    'network.setAudit'({ network, enabled }) {
      lightOf(network).setAudit(enabled)
      app.events.emit('changed', { what: 'networks' })
      return networks.summaryOf(networks.get(network))
    },
    'network.supply'({ network }) {
      const light = lightOf(network)
      const { data, audited } = light.supply()
      return { data: data.map((row) => ({ ...row, asset: markAsset(light, row.asset) })), audited }
    },
    'network.evidence': ({ network }) => lightOf(network).evidence(),
    'network.traffic': ({ network }) => lightOf(network).providers.traffic(),
    'provider.list': ({ network }) => ({ data: lightOf(network).providers.list() }),
    'provider.add': ({ network, url }) => ({ data: lightOf(network).providers.add(url) }),
    'provider.remove': ({ network, url }) => ({ data: lightOf(network).providers.remove(url) }),
    'provider.ban': ({ network, url }) => ({ data: lightOf(network).providers.ban(url) }),
    'provider.unban': ({ network, url }) => ({ data: lightOf(network).providers.unban(url) }),
    'node.status': ({ network }) => networks.get(network).nodeStatus(),
    'node.setFull': ({ network, enabled }) => networks.get(network).setFullNode(enabled),
    'node.share': ({ network, enabled, anywhere }) => networks.get(network).share(enabled, anywhere),
    'node.log': ({ network }) => ({ lines: [...(networks.get(network).node?.cometLog ?? [])] }),
  }
}

export const explorerHandlers = ({ networks }: App): Handlers<typeof explorerMethods> => {
  const explorerOf = ({ network }: { network?: string }) => networks.get(network).light.explorer
  return {
    'explorer.blocks': (params) => explorerOf(params).blocks(params),
    'explorer.block': (params) => explorerOf(params).block(params.height),
    'explorer.transactions': (params) => explorerOf(params).transactions(params),
    'explorer.transaction': (params) => explorerOf(params).transaction(params.id),
    'explorer.mempool': (params) => explorerOf(params).mempool(params),
  }
}
