import type { Alarms } from './faults/alarms.ts'
import type { Chain } from './headers/chain.ts'
import type { LightEnvironment } from './environment.ts'
import type { Origin } from './origin.ts'
import type { Providers } from './providers/providers.ts'
import type { Replica } from './sync/replica.ts'
import type { RulesStop } from './sync/rules-stop.ts'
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
