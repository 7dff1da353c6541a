import { hex } from '@scure/base'
import type { KeyEntry } from '../../../shared/api/wallets.ts'
import { SottoError } from '../../../shared/errors.ts'
import { hash } from '../../crypto/hash.ts'
import type { ViewKey } from '../../crypto/keys.ts'
import { readKeySource, type KeySource, type SpendSecret } from './key-source.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Keystore } from '../keystore/keystore.ts'
import { checkNewPassword, type PasswordTools } from '../keystore/password.ts'
import { enclose, type Envelope } from '../keystore/secrets.ts'

/** Each entry costs one more multiplication for every note on the ledger. */
const MAX_KEY_ENTRIES = 32

export interface StoredKey {
  /** A short hash of the view key, so the same in every copy of the wallet. */
  id: string
  name: string
  kind: KeyEntry['kind']
  viewKey: ViewKey
  hasSecondPassword: boolean
  /** The scan passes over what is older. */
  since: number | null
}

export interface PreparedKey {
  entry: StoredKey
  envelope?: Envelope<SpendSecret>
}

/** Does the slow part of adding a key, and stores nothing. */
export async function prepareKey(
  name: string,
  source: KeySource,
  tools: PasswordTools,
): Promise<PreparedKey> {
  const { kind, keyPassword, since = null } = source
  if (keyPassword !== undefined) checkNewPassword(keyPassword, 'keyPassword')
  const { viewKey, secret } = await readKeySource(source)
  const id = keyIdOf(viewKey)
  return {
    entry: { id, name, kind, viewKey, hasSecondPassword: keyPassword !== undefined, since },
    envelope: secret && (await enclose(secret, keyPassword, tools)),
  }
}

export function checkStartDate(since: number | undefined, now: number): void {
  if (since !== undefined && since > now) {
    const message = 'A start date in the future would hide new payments. Choose an earlier one.'
    throw new SottoError('invalid_date', message, { field: 'since' })
  }
}

const keyIdOf = (viewKey: ViewKey) => hex.encode(hash('keyEntry', viewKey).subarray(0, 6))

export const isWatchOnly = (entry: StoredKey) => entry.kind === 'viewKey'

export function describeKey({ id, name, kind, hasSecondPassword, since }: StoredKey): KeyEntry {
  return { id, name, kind, hasSecondPassword, since: since === null ? null : new Date(since).toISOString() }
}

/** The viewing side of a wallet's keys, oldest first. */
export class KeyEntries {
  readonly #stored: Collection<StoredKey>

  constructor(keystore: Keystore) {
    this.#stored = keystore.collection({ name: 'keys' })
  }

  all(): StoredKey[] {
    return this.#stored.values()
  }

  /** By id or name; the first by default. */
  get(key?: string): StoredKey {
    const entries = this.all()
    const found =
      key === undefined ? entries[0] : (this.#stored.get(key) ?? entries.find(({ name }) => name === key))
    if (!found) throw new SottoError('unknown_key', 'This wallet has no such key entry.', { field: 'key' })
    return found
  }

  /** A spending key takes the place of its own view key. */
  add(entry: StoredKey): void {
    const others = this.all().filter(({ id }) => id !== entry.id)
    const same = this.#stored.get(entry.id)
    if (same && (isWatchOnly(entry) || !isWatchOnly(same))) {
      throw new SottoError('key_exists', `This wallet holds that key already, as "${same.name}".`, {
        field: 'secret',
      })
    }
    if (others.some(({ name }) => name === entry.name)) {
      throw new SottoError('name_taken', 'Another key entry has that name. Choose another.', {
        field: 'name',
      })
    }
    if (others.length >= MAX_KEY_ENTRIES) {
      throw new SottoError(
        'too_many',
        `A wallet holds at most ${MAX_KEY_ENTRIES} key entries. Make another wallet.`,
      )
    }
    this.save(entry)
  }

  save(entry: StoredKey): void {
    this.#stored.put(entry.id, entry)
  }
}
