import { formatAmount, formatCount } from '../../../shared/amount.ts'
import type { BlockSummary, PublicTransaction } from '../../../shared/api/explorer.ts'
import { pageOf, type PageRequest } from '../../../shared/api/paging.ts'
import { SottoError } from '../../../shared/errors.ts'
import { orRefusal } from '../../ledger/block.ts'
import { hashHeader, type Header } from '../../ledger/consensus/header.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { MAX_MEMPOOL_LISTED } from '../../ledger/gateway-protocol.ts'
import { readTransaction } from '../../ledger/transaction/encoding.ts'
import { bundlesOf, type Transaction } from '../../ledger/transaction/transaction.ts'
import { oldHeaders, type WalkParts } from '../headers/walk.ts'
import type { Parts } from '../parts.ts'
import type { StoredEntry } from '../store/stream-reader.ts'
import { transactionOf } from '../store/stream-store.ts'

type ExplorerParts = WalkParts & Pick<Parts, 'origin' | 'providers'>

const unknownCursor = (request: PageRequest) =>
  new SottoError('unknown_cursor', 'No row of this list has that id.', {
    field: request.ending_before === undefined ? 'starting_after' : 'ending_before',
  })

/** The public side of the ledger. Transactions come from the local stream, so no provider sees which are read. */
export class Explorer {
  readonly #parts: ExplorerParts
  readonly #verifiedHeight: () => number

  constructor(parts: ExplorerParts, verifiedHeight: () => number) {
    this.#parts = parts
    this.#verifiedHeight = verifiedHeight
  }

  async blocks(request: PageRequest) {
    const newest = this.#verifiedHeight()
    const cursor = request.ending_before ?? request.starting_after
    const at = cursor === undefined ? newest + 1 : Number(cursor)
    if (cursor !== undefined && !(/^[1-9]\d*$/.test(cursor) && at <= newest)) throw unknownCursor(request)
    const isUpward = request.ending_before !== undefined
    const [from, to] = isUpward
      ? [at + 1, Math.min(newest, at + request.limit)]
      : [Math.max(1, at - request.limit), at - 1]
    const headers = await this.headers(from, to)
    return {
      data: headers.reverse().map((header) => this.#summary(header)),
      hasMore: isUpward ? to < newest : from > 1,
    }
  }

  async block(height: number) {
    const { stream } = this.#parts
    if (height < 1 || height > this.#verifiedHeight()) {
      const message = `Blocks 1 to ${formatCount(this.#verifiedHeight())} are verified. Choose one of those.`
      throw new SottoError('unknown_block', message, { field: 'height' })
    }
    const header = (await this.headers(height, height))[0]!
    const block = this.#summary(header)
    const entries = stream.transactionsFrom(stream.indexAtHeight(height), block.transactions)
    return {
      block,
      appHash: hexOf(header.appHash),
      transactions: entries.map((entry) => this.#confirmed(entry)),
    }
  }

  transactions(request: PageRequest) {
    const { stream } = this.#parts
    const cursor = request.ending_before ?? request.starting_after
    const at = cursor === undefined ? stream.size : this.#find(cursor)?.index
    if (at === undefined) throw unknownCursor(request)
    const isUpward = request.ending_before !== undefined
    const found = isUpward
      ? stream.transactionsFrom(at + 1, request.limit + 1)
      : stream.transactionsBefore(at, request.limit + 1)
    const data = found.slice(0, request.limit).map((entry) => this.#confirmed(entry))
    return { data: isUpward ? data.reverse() : data, hasMore: found.length > request.limit }
  }

  transaction(id: string): PublicTransaction {
    const entry = this.#find(id)
    if (entry) return this.#confirmed(entry)
    throw new SottoError('unknown_transaction', 'No verified transaction has that id.', { field: 'id' })
  }

  async mempool(request: PageRequest) {
    const { txs } = await this.#parts.providers.useAny((gateway) =>
      gateway.ask('unconfirmed_txs', { limit: MAX_MEMPOOL_LISTED }),
    )
    const rows = (txs ?? []).flatMap((bytes) => {
      const decoded = orRefusal(() => readTransaction(bytes))
      return 'refusal' in decoded ? [] : [{ ...this.#row(decoded), height: null, time: null }]
    })
    return pageOf([...new Map(rows.map((row) => [row.id, row])).values()], request)
  }

  /** Verified headers, up to the newest trusted one. A provider is asked only for those that are not stored. */
  async headers(from: number, to: number): Promise<Header[]> {
    const { chain, providers } = this.#parts
    const stored = Array.from({ length: to - from + 1 }, (_, i) => chain.block(from + i)?.header)
    if (stored.every((header) => header !== undefined)) return stored
    return providers.useAny((gateway) => oldHeaders(this.#parts, gateway, from, to))
  }

  #find(id: string): StoredEntry | undefined {
    const digits = /^(?:0x)?([0-9a-f]{64})$/i.exec(id.trim())?.[1]
    return digits === undefined ? undefined : this.#parts.stream.findTransaction(Buffer.from(digits, 'hex'))
  }

  #summary(header: Header): BlockSummary {
    const { replica, stream } = this.#parts
    const proposer = replica.state?.validators.find(({ id }) => sameBytes(id, header.proposerAddress))
    return {
      id: String(header.height),
      height: header.height,
      hash: hexOf(hashHeader(header)),
      time: new Date(toMilliseconds(header.time)).toISOString(),
      proposer: proposer?.name ?? hexOf(header.proposerAddress),
      transactions: stream.countTransactions(header.height),
    }
  }

  #confirmed(entry: StoredEntry): PublicTransaction {
    return {
      ...this.#row(transactionOf(entry)!),
      height: entry.height,
      time: new Date(entry.time).toISOString(),
    }
  }

  #row({ id, transaction }: { id: Uint8Array; transaction: Transaction }) {
    const bundles = bundlesOf(transaction)
    return {
      id: hexOf(id),
      fee: formatAmount(transaction.fee, this.#parts.origin.genesis.charter.parameters.decimals),
      inputs: bundles.flatMap(({ inputs }) => inputs).length,
      outputs: bundles.flatMap(({ outputs }) => outputs).length,
      hasTokens: transaction.token !== undefined,
      action: transaction.action?.kind ?? null,
    }
  }
}
