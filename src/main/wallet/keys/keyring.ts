import { networkKeys, type NetworkKeys } from '../../crypto/keys.ts'
import type { KeyEntries } from './key-entries.ts'

/** A key entry as the scan uses it. */
export interface ScanKey {
  id: string
  keys: NetworkKeys
  since: number | null
}

/** The viewing keys of a wallet's key entries on one network, each derived once. */
export class Keyring {
  readonly #entries: KeyEntries
  readonly #chainId: string
  readonly #derived = new Map<string, NetworkKeys>()

  constructor(entries: KeyEntries, chainId: string) {
    this.#entries = entries
    this.#chainId = chainId
  }

  of(key: string): NetworkKeys {
    if (!this.#derived.has(key))
      this.#derived.set(key, networkKeys(this.#entries.get(key).viewKey, this.#chainId))
    return this.#derived.get(key)!
  }

  all(): ScanKey[] {
    return this.#entries.all().map(({ id, since }) => ({ id, since, keys: this.of(id) }))
  }
}
