import { positionKey } from '../../crypto/keys.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { POSITION_SALT_BYTES } from '../../ledger/positions.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Scope } from '../scope.ts'
import { accountId, type StoredAccount } from './accounts.ts'

/** What the ledger records of every position, whatever it holds. */
interface PositionRecord {
  key: Uint8Array
  salt: Uint8Array
  /** The number that its next action must carry. */
  sequence: number
  isClosed: boolean
}

export interface OwnPosition {
  /** Its public key, in hex. */
  id: string
  /** The key entry that signs for it. */
  key: string
  /** The account that funded it, or else its key's first. */
  account: string
  record: PositionRecord
}

/**
 * The positions of a wallet, in every feature. A position's key derives from a view key and a public salt, so
 * its owner recognises it in the stream, nobody else can, and a recovery phrase finds it again.
 */
export class Positions {
  readonly #scope: Scope
  readonly #funders: Collection<string>
  readonly #own = new Map<string, Pick<OwnPosition, 'key' | 'record'>>()
  readonly #foreign = new Set<string>()

  constructor(scope: Scope) {
    this.#scope = scope
    this.#funders = scope.history('stake-accounts')
  }

  /** What the action that opens a new position begins with. */
  fresh(
    account: StoredAccount,
    chosenSalt?: Uint8Array,
  ): { position: Uint8Array; salt: Uint8Array; sequence: number } {
    const { host, keyring } = this.#scope
    const salt = chosenSalt ?? host.random(POSITION_SALT_BYTES)
    return { position: positionKey(keyring.of(account.key).viewKey, salt).key, salt, sequence: 0 }
  }

  /** A feature calls this with each record that the stream shows. False for someone else's position. */
  track(record: PositionRecord): boolean {
    const id = hexOf(record.key)
    if (this.#foreign.has(id)) return false
    const key = this.#own.get(id)?.key ?? this.#ownerOf(record)
    if (key === undefined) this.#foreign.add(id)
    else this.#own.set(id, { key, record })
    return key !== undefined
  }

  /** Closed positions too. */
  find(id: string): OwnPosition | undefined {
    const own = this.#own.get(id)
    return own && { id, ...own, account: this.#funders.get(id) ?? accountId(own.key, 0) }
  }

  /** Zero for a position that is yet to be opened. */
  nextSequence(id: string): number {
    return this.#own.get(id)?.record.sequence ?? 0
  }

  setFunder(position: Uint8Array, account: string): void {
    this.#funders.put(hexOf(position), account)
  }

  reset(): void {
    this.#own.clear()
    this.#foreign.clear()
  }

  #ownerOf({ key, salt }: PositionRecord): string | undefined {
    return this.#scope.wallet.keys.all().find(({ viewKey }) => sameBytes(positionKey(viewKey, salt).key, key))
      ?.id
  }
}
