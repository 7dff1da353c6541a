import { z } from 'zod'
import { Provider } from '../../../shared/api/networks.ts'
import type { ConnectionOptions } from './connection.ts'
import { Gateway, type NetworkId } from './gateway.ts'
import { ProviderError } from './provider-error.ts'

/** What is kept about a provider between runs. Times are in milliseconds, by this computer's clock. */
export const ProviderRecord = z.object({
  url: z.string(),
  isBanned: z.boolean(),
  /** Offences since the last unban. */
  strikes: z.int(),
  offences: Provider.shape.offences,
  /** The first release did not keep it. */
  source: Provider.shape.source.unwrap().optional(),
  /** When it last served a verified header. */
  heardAt: z.number().optional(),
  /** The gateway key, in hex, that announced this address and that the gateway there gave as its own. */
  key: z.string().optional(),
  /** The days on which it has failed since then while the network went on, and when the last was counted. */
  missed: z.object({ days: z.int(), at: z.number() }).optional(),
  /** The user removed it. The record stays, to keep announcements from bringing it back. */
  removedAt: z.number().optional(),
})
export type ProviderRecord = z.output<typeof ProviderRecord>

/** As an invite gives it. */
export const newRecord = (url: string): ProviderRecord => ({
  url,
  isBanned: false,
  strikes: 0,
  offences: [],
  source: 'invite',
})

/** One provider, and the connection to it if there is one. */
export class Peer {
  readonly record: ProviderRecord
  /** When this run began to know it, by `performance.now`. */
  readonly since = performance.now()
  /** Failures in a row, the last of them, and when to try again. */
  failures = 0
  problem: ProviderError | undefined
  retryAt = 0
  latency: number | null = null
  /** It has given something in a later format during this run. */
  isNewer = false
  #gateway: Gateway | undefined
  #greeted: Promise<void> | undefined
  #isConnected = false
  #isIdle = false

  constructor(record: ProviderRecord) {
    this.record = record
  }

  get url(): string {
    return this.record.url
  }

  /** An announcement brought it, not the user. */
  get isLearned(): boolean {
    return this.record.source === 'announced' || this.record.source === 'founder'
  }

  /** The user or a founder stands behind it. Any other may be a stranger's. */
  get isVouched(): boolean {
    return this.record.source !== 'announced'
  }

  /** It is connected, has served a verified header, and has not failed since. */
  get isWorking(): boolean {
    return this.#isConnected && this.failures === 0 && this.record.heardAt !== undefined
  }

  /** Undefined unless it is connected now. */
  get connection(): Gateway | undefined {
    return this.#isConnected ? this.#gateway : undefined
  }

  get isDue(): boolean {
    return this.retryAt <= performance.now()
  }

  get state(): Provider['state'] {
    if (this.record.isBanned) return 'banned'
    if (this.#isConnected) return 'connected'
    return this.#gateway || (this.failures === 0 && !this.#isIdle) ? 'connecting' : 'down'
  }

  async connect(network: NetworkId, options: ConnectionOptions): Promise<Gateway> {
    if (this.record.isBanned) throw new ProviderError('down', 'is banned')
    const gateway = this.#gateway ?? this.#dial(network, options)
    await this.#greeted
    return gateway
  }

  disconnect(): void {
    const gateway = this.#gateway
    this.#gateway = undefined
    this.#isConnected = false
    gateway?.close()
  }

  /** Enough others are in use. */
  setIdle(): void {
    this.#isIdle = true
    this.disconnect()
  }

  #dial(network: NetworkId, options: ConnectionOptions): Gateway {
    const gateway: Gateway = new Gateway(this.url, {
      ...options,
      onClose: (error) => {
        if (this.#gateway !== gateway) return
        const wasConnected = this.#isConnected
        this.disconnect()
        if (wasConnected) options.onClose?.(error)
      },
    })
    this.#gateway = gateway
    this.#greeted = gateway.greet(network).then(
      () => void (this.#isConnected = this.#gateway === gateway),
      (error: unknown) => {
        gateway.close()
        throw error
      },
    )
    return gateway
  }
}
