import type { LightEnvironment } from './environment.ts'
import { Alarms } from './faults/alarms.ts'
import { Chain } from './headers/chain.ts'
import { type Origin, readOrigin } from './origin.ts'
import { Providers } from './providers/providers.ts'
import { finishRollback } from './second-history/rollback.ts'
import { StreamStore } from './store/stream-store.ts'
import type { TrustFiles } from './store/trust-files.ts'
import type { Change } from './sync/change-feed.ts'
import { Replica } from './sync/replica.ts'
import { RulesStop } from './sync/rules-stop.ts'

/** The state of one light node. A job that needs only some of it names those, with `Pick`. */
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

interface Hooks {
  /** Something happened that makes another round worth running. */
  trigger(): void
  onAlarm(): void
  emit(change: Change): void
}

export function openParts(
  files: TrustFiles,
  env: LightEnvironment,
  { trigger, onAlarm, emit }: Hooks,
): Parts {
  const origin = readOrigin(files)
  finishRollback(files)
  const providers = new Providers(origin, files.trust.providers, env, {
    save: (records) => files.update({ providers: records }),
    trigger,
  })
  const chain = new Chain(origin, files, env.now)
  const stream = new StreamStore(files.path('stream.sqlite'), origin.chainId, trigger)
  const alarms = new Alarms(files, onAlarm)
  const rules = new RulesStop(files)
  const isHalted = () => !!(alarms.halt ?? rules.error)
  const replica = new Replica({ env, headers: chain.store, stream, rules, emit, isHalted })
  return { env, origin, chain, stream, replica, providers, alarms, rules }
}
