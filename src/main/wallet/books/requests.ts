import { formatAddress } from '../../../shared/address.ts'
import { formatAmount, parsePositiveAmount } from '../../../shared/amount.ts'
import type { PaymentRequest } from '../../../shared/api/contacts.ts'
import type { PageRequest } from '../../../shared/api/paging.ts'
import { SottoError } from '../../../shared/errors.ts'
import { isoTime } from '../../../shared/time.ts'
import { readAddress } from '../../crypto/addresses.ts'
import { encodeMemo } from '../../crypto/memo.ts'
import type { LightNode } from '../../light/light-node.ts'
import { NATIVE } from '../formats.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Scope } from '../scope.ts'
import type { AddressBook } from './address-book.ts'
import { findAsset, type Tokens } from './assets.ts'
import { readPaymentLink, writePaymentLink } from './payment-link.ts'

interface StoredRequest {
  /** That of its address. */
  id: string
  address: string
  asset: string
  amount: bigint | undefined
  memo: string
  created: number
}

/** Reads someone's payment link, and refuses one that cannot be paid on this network. */
export function readRequest(light: LightNode, text: string) {
  const link = readPaymentLink(text)
  const address = formatAddress(readAddress(link.address, light.chainId, 'link'))
  const asset = findAsset(light, link.asset, 'link')
  const amount = link.amount && parsePositiveAmount(link.amount, asset.decimals, { field: 'link' })
  encodeMemo(link.memo ?? '', 'link')
  return {
    address,
    asset,
    amount: amount ? formatAmount(amount, asset.decimals) : null,
    memo: link.memo ?? '',
  }
}

/** Payment requests. Each has an address of its own, and what that address has received settles it. */
export class Requests {
  readonly #scope: Scope
  readonly #stored: Collection<StoredRequest>
  readonly #addresses: AddressBook
  readonly #tokens: Tokens

  constructor(scope: Scope, addresses: AddressBook, tokens: Tokens) {
    this.#scope = scope
    this.#stored = scope.kept('requests')
    this.#addresses = addresses
    this.#tokens = tokens
  }

  create(wanted: { amount?: string; memo: string; asset?: string; account?: string }): PaymentRequest {
    const { file, host, wallet } = this.#scope
    const asset = this.#tokens.label(wanted.asset)
    const amount =
      wanted.amount === undefined ? undefined : parsePositiveAmount(wanted.amount, asset.decimals)
    const memo = wanted.memo.toWellFormed()
    encodeMemo(memo)
    return file.write(() => {
      const { id, address } = this.#addresses.create(wallet.accounts.get(wanted.account), memo)
      const request = { id, address, asset: asset.id, amount, memo, created: host.now() }
      this.#tokens.accept(asset)
      this.#stored.put(id, request)
      return this.#view(request)
    })
  }

  get(id: string): PaymentRequest {
    const request = this.#stored.get(id)
    if (!request)
      throw new SottoError('unknown_request', 'This wallet has no such payment request.', { field: 'id' })
    return this.#view(request)
  }

  list(request: PageRequest) {
    const { data, hasMore } = this.#stored.newestFirst(request)
    return { data: data.map((row) => this.#view(row)), hasMore }
  }

  remove(id: string): void {
    this.#stored.delete(this.get(id).id)
  }

  #view({ id, address, memo, created, ...request }: StoredRequest): PaymentRequest {
    const asset = this.#tokens.label(request.asset)
    const amount = request.amount === undefined ? undefined : formatAmount(request.amount, asset.decimals)
    const received = this.#addresses.settled(id, asset.id)
    const asked = request.amount ?? received
    return {
      id,
      link: writePaymentLink({ address, amount, memo, asset: asset.id === NATIVE ? undefined : asset.id }),
      address,
      asset,
      amount: amount ?? null,
      memo,
      received: formatAmount(received, asset.decimals),
      overpaid: formatAmount(received > asked ? received - asked : 0n, asset.decimals),
      status: received === 0n ? 'open' : received < asked ? 'partial' : 'paid',
      created: isoTime(created),
    }
  }
}
