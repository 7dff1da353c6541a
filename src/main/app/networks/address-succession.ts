import { SottoError } from '../../../shared/errors.ts'
import {
  type AddressTransfer,
  isReceiptFor,
  openAddresses,
  sealAddresses,
  signReceipt,
} from '../../ledger/address-transfer.ts'
import { ProviderError } from '../../light/providers/provider-error.ts'
import type { Providers } from '../../light/providers/providers.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import type { FullNode } from '../../node/full-node.ts'
import type { Foundation } from '../foundation.ts'
import type { DhtGateway } from './dht-gateway.ts'
import type { NetworkRecord } from './record.ts'

interface Host {
  record: NetworkRecord
  light: { providers: Providers }
  keys(): NodeKeys
  update(change: Partial<NetworkRecord>): void
}

/**
 * Members who were away while the signing moved know only the former signer's address on the DHT. That address is a
 * key, so it moves too: the former signer hands it over, and lets go of it once the present one has signed for it.
 */
export class AddressSuccession {
  readonly #app: Pick<Foundation, 'random' | 'log'>
  readonly #host: Host
  readonly #node: FullNode
  readonly #dht: DhtGateway
  #isSending = false
  #isClosed = false

  constructor(
    app: Pick<Foundation, 'random' | 'log'>,
    host: Host,
    parts: { node: FullNode; dht: DhtGateway },
  ) {
    this.#app = app
    this.#host = host
    this.#node = parts.node
    this.#dht = parts.dht
  }

  get isHandedOver(): boolean {
    const { addressLeftAt } = this.#host.record
    return (
      addressLeftAt !== null &&
      addressLeftAt === this.#node.signer.lastHeight &&
      !this.#node.signer.hasSigningKey
    )
  }

  /** On the former signer's computer, whenever the present one may have come within reach. Says whether it took them. */
  async handOver(): Promise<boolean> {
    const { signer } = this.#node
    const height = this.#dht.isOn && !this.#isSending && !this.#isClosed ? signer.lastHeight : undefined
    if (height === undefined || signer.awaitsSuccessor || signer.hasSigningKey || this.isHandedOver)
      return false
    this.#isSending = true
    try {
      if (!(await this.#send(height)) || this.#isClosed) return false
      this.#host.update({ addressLeftAt: height, inherited: [] })
      return true
    } catch (err) {
      this.#app.log.warn({ err }, 'The address on the DHT could not be handed over')
      return false
    } finally {
      this.#isSending = false
    }
  }

  /** On the present signer's. It gives the receipt only once the addresses are on its disk. */
  take(transfer: AddressTransfer): Uint8Array {
    const { application, supervisor } = this.#node
    if (!supervisor.isPrincipal || this.#dht.role !== 'primary' || !this.#dht.isOn)
      throw new SottoError('not_shared', 'This node is not a signer that is shared anywhere.')
    const { height } = transfer
    const [former, another] =
      height >= 1 && height <= application.last.height ? application.signersAt(height) : []
    if (!former || another)
      throw new SottoError('invalid_transfer', 'This ledger has no such block by one signer.')
    const secretKey = this.#host.keys().consensus
    const { chainId } = application
    this.#dht.inherit(openAddresses(transfer, { chainId, secretKey, otherKey: former.consensusKey }))
    return signReceipt(transfer, secretKey)
  }

  close(): void {
    this.#isClosed = true
  }

  /** Only the signer can open them or sign for them, so each provider may be tried. */
  async #send(height: number): Promise<boolean> {
    const { application } = this.#node
    const { providers } = this.#host.light
    const [present, another] = application.signersAt(application.last.height + 1)
    if (another) return false
    const otherKey = present!.consensusKey
    const parties = { chainId: application.chainId, secretKey: this.#host.keys().consensus, otherKey, height }
    const transfer = sealAddresses(this.#dht.ownAndInherited(), parties, this.#app.random)
    for (const { connection } of providers.usable().filter((peer) => !providers.isOwn(peer))) {
      const reply = await connection?.ask('transfer_addresses', transfer).catch((error: unknown) => {
        if (!(error instanceof ProviderError)) throw error
      })
      if (reply && isReceiptFor(transfer, reply.receipt, otherKey)) return true
    }
    return false
  }
}
