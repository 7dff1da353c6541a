import type { Provider } from '../../../shared/api/networks.ts'
import type { ConnectionOptions } from './connection.ts'
import { Gateway, type NetworkId } from './gateway.ts'
import { ProviderError } from './provider-error.ts'

/** What is kept about a provider between runs. */
export interface ProviderRecord {
  url: string
  isBanned: boolean
  /** Offences since the last unban. */
  strikes: number
  offences: Provider['offences']
}

export const newRecord = (url: string): ProviderRecord => ({ url, isBanned: false, strikes: 0, offences: [] })

/** One provider, and the connection to it if there is one. */
export class Peer {
  readonly record: ProviderRecord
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
  #isResting = false

  constructor(record: ProviderRecord) {
    this.record = record
  }

  get url(): string {
    return this.record.url
  }

  get isDue(): boolean {
    return this.retryAt <= performance.now()
  }

  get state(): Provider['state'] {
    if (this.record.isBanned) return 'banned'
    if (this.#isConnected) return 'connected'
    return this.#gateway || (this.failures === 0 && !this.#isResting) ? 'connecting' : 'down'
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
  rest(): void {
    this.#isResting = true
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
