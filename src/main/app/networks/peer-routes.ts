import { parseDhtAddress } from '../../../shared/dht-address.ts'
import type { Providers } from '../../light/providers/providers.ts'
import type { CometSettings } from '../../node/comet/launcher.ts'
import { dhtSettingsOf } from '../config/dht-settings.ts'
import type { Foundation } from '../foundation.ts'

/** How CometBFT may reach its peers: by no other ways than the network's providers and its gateway use. */
export function peerRoutes(app: Foundation, providers: Providers): Pick<CometSettings, 'dht' | 'isVouched'> {
  return {
    isVouched: (url) => providers.usable().some((peer) => peer.url === url && peer.isVouched),
    dht: {
      entries: () =>
        providers
          .usable()
          .flatMap(({ url }) => parseDhtAddress(url) ?? [])
          .map(({ via }) => via),
      isSharedAnywhere: () => providers.store.isSharedAnywhere(),
      via: () => dhtSettingsOf(app.config.values).relay?.via ?? null,
      dial: (address, signal) => app.tunnels.dial(address, signal),
      serve: (options) => app.tunnels.serve(options),
    },
  }
}
