import type { Log } from '../../shared/log.ts'
import type { lightJobs } from './jobs.ts'
import type { Dial } from './providers/tunnel-agent.ts'

type Jobs = typeof lightJobs

/** In milliseconds. */
const TIMING = {
  /** How long a provider may stay silent. */
  timeout: 10_000,
  /** How long the other providers are waited for, once one has answered. */
  grace: 1_500,
  /** How often an idle light node asks, in case a notice was lost or withheld. */
  poll: 10_000,
  /** How long each spare provider serves as a witness. */
  rotation: 30_000,
  firstRetry: 1_000,
  lastRetry: 30_000,
  /** How long an announced address has to give its first answer. */
  trial: 120_000,
  /** How late a heartbeat may be, beyond the two periods that the newest header can lag by. */
  lateness: 20_000,
  /** How long a provider has to show how its rival block descends from the genesis. */
  search: 30_000,
  /** How long every provider may fail to give a block before it counts as withheld. */
  withheld: 30_000,
}

/** What a light node takes from its host. */
export interface LightEnvironment {
  log: Log
  now(): number
  /** Runs a job off the main thread. */
  run<Name extends keyof Jobs>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    options?: { signal?: AbortSignal },
  ): Promise<Awaited<ReturnType<Jobs[Name]>>>
  /** A SOCKS5 proxy for all traffic. */
  proxy?: string
  dial?: Dial
  /** Providers from the settings, beside those of the invite. */
  extraProviders?: string[]
  timing?: Partial<typeof TIMING>
}

export const timingOf = (env: LightEnvironment) => ({ ...TIMING, ...env.timing })
