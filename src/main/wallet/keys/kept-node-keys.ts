import { openNodeKeys, sealNodeKeys, type NodeSeeds } from '../../crypto/node-keys.ts'
import type { Random } from '../../crypto/random.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { StoredKey } from './key-entries.ts'
import type { Collection } from '../keystore/collection.ts'
import { damaged } from '../keystore/faults.ts'
import type { Authority, Wallet } from './wallet.ts'

interface Kept {
  /** The key entry whose spend key opens it. */
  key: string
  /** The public half, by which it is found. */
  consensusKey: Uint8Array
  sealed: Uint8Array
}

/**
 * The keys with which a wallet's validators sign one network's blocks. Each is sealed to a spend key, so it
 * takes every password that spending takes. None is ever replaced or deleted.
 */
export class KeptNodeKeys {
  readonly #wallet: Wallet
  readonly #genesisHash: Uint8Array
  readonly #stored: Collection<Kept>

  constructor(wallet: Wallet, genesisHash: Uint8Array) {
    this.#wallet = wallet
    this.#genesisHash = genesisHash
    this.#stored = wallet.keystore.collection({ name: 'node-keys', chainId: hexOf(genesisHash) })
  }

  /** The public keys, newest first. */
  consensusKeys(): Uint8Array[] {
    return this.#stored
      .values()
      .map(({ consensusKey }) => consensusKey)
      .reverse()
  }

  keep({ id, viewKey }: StoredKey, consensusKey: Uint8Array, keys: NodeSeeds, random: Random): void {
    if (this.#stored.has(hexOf(consensusKey))) return
    const sealed = sealNodeKeys(keys, { viewKey, genesisHash: this.#genesisHash }, random)
    this.#stored.put(hexOf(consensusKey), { key: id, consensusKey, sealed })
  }

  async open(consensusKey: Uint8Array, authority: Authority): Promise<NodeSeeds | undefined> {
    const kept = this.#stored.get(hexOf(consensusKey))
    if (!kept) return undefined
    const spendKey = await this.#wallet.spendKey(kept.key, authority)
    const keys = openNodeKeys(kept.sealed, spendKey, this.#genesisHash)
    if (!keys) throw damaged(this.#wallet.keystore.file.path)
    return keys
  }
}
