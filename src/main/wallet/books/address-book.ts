import { LRUCache } from 'lru-cache'
import { type Address, formatAddress } from '../../../shared/address.ts'
import type { OwnAddress } from '../../../shared/api/accounts.ts'
import { pageOf, type PageRequest } from '../../../shared/api/paging.ts'
import { SottoError } from '../../../shared/errors.ts'
import { deriveAddress, locateAddress } from '../../crypto/addresses.ts'
import type { Collection } from '../keystore/collection.ts'
import { CHANGE_INDEX, type Incoming } from '../scan/finding.ts'
import type { Scope } from '../scope.ts'
import { accountId, type StoredAccount } from './accounts.ts'

const CACHED_LABELS = 1000

interface StoredAddress {
  id: string
  address: string
  account: string
  label: string
}

/** What the ledger has paid to one address. */
interface Receipts {
  payments: number
  /** By asset, leaving out time-locked notes. */
  settled: Record<string, bigint>
}

const addressId = (account: string, index: number) => `${account}-${index}`

/** A wallet's own addresses on one network. */
export class AddressBook {
  readonly #scope: Scope
  readonly #stored: Collection<StoredAddress>
  readonly #receipts: Collection<Receipts>
  /** A search of the history asks for the same few over and over. */
  readonly #labels = new LRUCache<string, string>({ max: CACHED_LABELS })

  constructor(scope: Scope) {
    this.#scope = scope
    this.#stored = scope.kept('addresses')
    this.#receipts = scope.history('receipts')
  }

  /** It is stored only once it is labelled or paid, so reading it works on a full disk too. */
  first(account: StoredAccount): StoredAddress {
    return this.#stored.get(addressId(account.id, 0)) ?? this.#derive(account, 0)
  }

  /**
   * The index is drawn at random. A counter would start again after a restore, and run twice in two copies of
   * the wallet, so that one address would be handed to two people.
   */
  create(account: StoredAccount, label: string): StoredAddress {
    for (;;) {
      const index = Buffer.from(this.#scope.host.random(4)).readUInt32BE()
      if (index === 0 || index === CHANGE_INDEX || this.#stored.has(addressId(account.id, index))) continue
      return this.#save({ ...this.#derive(account, index), label })
    }
  }

  get(id: string): StoredAddress {
    const account = this.#scope.wallet.accounts.all().find((known) => addressId(known.id, 0) === id)
    const found = account ? this.first(account) : this.#stored.get(id)
    if (!found) throw new SottoError('unknown_address', 'This wallet has no such address.', { field: 'id' })
    return found
  }

  setLabel(id: string, label: string): StoredAddress {
    return this.#save({ ...this.get(id), label })
  }

  labelOf(account: string, index: number): string | undefined {
    const id = addressId(account, index)
    if (!this.#labels.has(id)) this.#labels.set(id, this.#stored.get(id)?.label ?? '')
    return this.#labels.get(id) || undefined
  }

  /** Newest first, and each account's first address at the end. */
  async list(account: StoredAccount | undefined, request: PageRequest) {
    const accounts = account ? [account] : this.#scope.wallet.accounts.all()
    const rows: StoredAddress[] = []
    for await (const slice of this.#stored.slices('backward')) {
      rows.push(
        ...slice.filter(
          (row) => row.id !== addressId(row.account, 0) && (!account || row.account === account.id),
        ),
      )
    }
    const { data, hasMore } = pageOf([...rows, ...accounts.map((each) => this.first(each))], request)
    return { data: data.map((row) => this.view(row)), hasMore }
  }

  locate(address: Address): { account: string; index: number } | undefined {
    for (const { id } of this.#scope.wallet.keys.all()) {
      const found = locateAddress(this.#scope.keyring.of(id), address)
      if (found) return { account: accountId(id, found.account), index: found.index }
    }
    return undefined
  }

  view(address: StoredAddress): OwnAddress {
    return { ...address, payments: this.#receipts.get(address.id)?.payments ?? 0 }
  }

  settled(id: string, asset: string): bigint {
    return this.#receipts.get(id)?.settled[asset] ?? 0n
  }

  credit(account: string, { index, address, asset, amount, lock }: Incoming): void {
    const id = addressId(account, index)
    const known = this.#receipts.get(id)
    if (!known && !this.#stored.has(id)) this.#save({ id, address, account, label: '' })
    const { payments, settled } = known ?? { payments: 0, settled: {} as Receipts['settled'] }
    if (!lock) settled[asset] = (settled[asset] ?? 0n) + amount
    this.#receipts.put(id, { payments: payments + 1, settled })
  }

  clearReceipts(): void {
    this.#receipts.clear()
  }

  #derive({ id, key, number }: StoredAccount, index: number): StoredAddress {
    const address = formatAddress(deriveAddress(this.#scope.keyring.of(key), { account: number, index }))
    return { id: addressId(id, index), address, account: id, label: '' }
  }

  #save(address: StoredAddress): StoredAddress {
    this.#stored.put(address.id, address)
    this.#labels.delete(address.id)
    return address
  }
}
