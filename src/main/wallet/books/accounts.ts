import { SottoError } from '../../../shared/errors.ts'
import type { StoredKey } from '../keys/key-entries.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Keystore } from '../keystore/keystore.ts'

const MAX_ACCOUNTS = 1000

export interface StoredAccount {
  id: string
  name: string
  /** The key entry's id. */
  key: string
  /** Its number under that key, which each of its addresses carries. */
  number: number
}

export const accountId = (key: string, number: number) => `${key}-${number}`

const fold = (name: string) => name.normalize('NFC').toLowerCase()

/** A wallet's accounts. They are the same on every network, with other addresses on each. */
export class Accounts {
  readonly #stored: Collection<StoredAccount>

  constructor(keystore: Keystore) {
    this.#stored = keystore.collection({ name: 'accounts' })
  }

  /** By key entry and number, whatever order a scan found them in. */
  all(): StoredAccount[] {
    const accounts = this.#stored.values()
    const keys = [...new Set(accounts.map(({ key }) => key))]
    return accounts.sort((a, b) => keys.indexOf(a.key) - keys.indexOf(b.key) || a.number - b.number)
  }

  /** By id or name; the first by default. */
  get(account?: string, field = 'account'): StoredAccount {
    const found =
      account === undefined
        ? this.#stored.walk({ direction: 'forward', limit: 1 })[0]?.value
        : (this.#stored.get(account) ?? this.all().find(({ name }) => fold(name) === fold(account)))
    if (!found) throw new SottoError('unknown_account', 'This wallet has no such account.', { field })
    return found
  }

  /** For a parameter that means all accounts when it is left out. */
  filter(account: string | undefined): StoredAccount | undefined {
    return account === undefined ? undefined : this.get(account)
  }

  create(entry: StoredKey, name: string): StoredAccount {
    const accounts = this.all()
    if (accounts.length >= MAX_ACCOUNTS) {
      throw new SottoError(
        'too_many',
        `A wallet holds at most ${MAX_ACCOUNTS} accounts. Make another wallet.`,
      )
    }
    let number = 0
    while (this.#stored.has(accountId(entry.id, number))) number++
    return this.rename({ id: accountId(entry.id, number), name, key: entry.id, number }, name)
  }

  rename(account: StoredAccount, name: string): StoredAccount {
    if (this.#isTaken(name, account.id)) {
      throw new SottoError('name_taken', 'Another account has that name. Choose another.', { field: 'name' })
    }
    const renamed = { ...account, name }
    this.#stored.put(account.id, renamed)
    return renamed
  }

  /** Adds an account that a key brought with it or that the scan found in use, unless it is known. */
  discover(key: string, number: number, wanted = `Account ${number + 1}`): void {
    const id = accountId(key, number)
    if (this.#stored.has(id)) return
    this.#stored.put(id, { id, key, number, name: this.#isTaken(wanted, id) ? `${wanted} (${id})` : wanted })
  }

  #isTaken(name: string, except: string): boolean {
    return this.#stored.values().some((other) => other.id !== except && fold(other.name) === fold(name))
  }
}
