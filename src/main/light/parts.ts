import type { Alarms } from './alarms.ts'
import type { Chain } from './chain.ts'
import type { LightEnvironment } from './environment.ts'
import type { Origin } from './origin.ts'
import type { Providers } from './providers/providers.ts'
import type { Replica } from './replica.ts'
import type { RulesStop } from './rules-stop.ts'
import type { StreamStore } from './store/stream-store.ts'

/** What the pieces of one light node share. */
export interface Parts {
  env: LightEnvironment
  origin: Origin
  chain: Chain
  stream: StreamStore
  replica: Replica
  providers: Providers
  alarms: Alarms
  rules: RulesStop
}
