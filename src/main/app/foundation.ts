import type { Log } from '../../shared/log.ts'
import type { Random } from '../crypto/random.ts'
import type { Tunnels } from '../tunnel/tunnels.ts'
import type { Config } from './config/config.ts'
import type { Events } from './events.ts'
import type { Home } from './home.ts'
import type { WorkerPool } from './workers/pool.ts'

/** What every part of the app stands on. */
export interface Foundation {
  home: Home
  config: Config
  log: Log
  events: Events
  workers: WorkerPool
  tunnels: Tunnels
  random: Random
  /** Milliseconds since 1970, by this computer's clock. */
  now(): number
}
