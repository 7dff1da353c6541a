// The one query layer under REST, GraphQL and the event feed. Amounts are decimal strings, and bytes hex.
import { z } from 'zod'
import { formatAmount, percentOf } from '../../shared/amount.ts'
import { paging } from '../../shared/api/fields.ts'
import { pageOf, type PageRequest } from '../../shared/api/paging.ts'
import { commissionRiseView } from '../../shared/commission.ts'
import { SottoError, toErrorData } from '../../shared/errors.ts'
import { VERSION } from '../../shared/version.ts'
import { base64, Hash } from '../ledger/consensus/json-fields.ts'
import { formatTime } from '../ledger/consensus/time.ts'
import { listValidators } from '../ledger/features/staking/validator-views.ts'
import { type Asset, tokenSlots } from '../ledger/features/tokens/records.ts'
import { feeRateOf, weightOf } from '../ledger/fees.ts'
import { hexOf } from '../ledger/fields.ts'
import { MAX_TRANSACTION_BYTES } from '../ledger/limits.ts'
import { find, slots, totalSupply } from '../ledger/records.ts'
import { readTransaction } from '../ledger/transaction/encoding.ts'
import { readsOf } from '../ledger/transaction/rules.ts'
import { bundlesOf, keyImagesOf } from '../ledger/transaction/transaction.ts'
import type { ServedNode } from './served-node.ts'

/** An idle network's newest header may be two heartbeats old. */
const READY_HEARTBEATS = 3
const READY_SLACK_MS = 10_000

const Page = z
  .object(paging)
  .refine((page) => !(page.starting_after && page.ending_before), { path: ['ending_before'] })
const Height = z.coerce.number().pipe(z.int().min(1))
const Submission = z.object({ transaction: base64(MAX_TRANSACTION_BYTES) })
const percent = (basisPoints: number | undefined) =>
  basisPoints === undefined ? null : percentOf(basisPoints)

/** Pages through rows numbered from `last` down to 1. */
function newestFirst<Row>(
  last: number,
  request: PageRequest,
  rowAt: (n: number) => Row,
  numberOf: (id: string) => number,
) {
  const { limit, starting_after: after, ending_before: before } = request
  const floor = before === undefined ? 0 : numberOf(before)
  const top = Math.min(
    last,
    before !== undefined ? floor + limit : after !== undefined ? numberOf(after) - 1 : last,
  )
  const data = Array.from({ length: Math.min(limit, top - floor) }, (_, i) => rowAt(top - i))
  return { data, hasMore: before === undefined ? top > limit : top < last }
}

export class Queries {
  readonly #node: ServedNode
  readonly #clients: () => number

  constructor(node: ServedNode, clients: () => number) {
    this.#node = node
    this.#clients = clients
  }

  info() {
    const { application } = this.#node
    const { name, ticker, decimals } = application.read(slots.parameters)
    const genesisHash = hexOf(application.read(slots.network).genesisHash)
    const { engine } = this.#node.engineStatus()
    return {
      version: VERSION,
      chainId: application.chainId,
      genesisHash,
      name,
      ticker,
      decimals,
      engine,
      height: application.archive.height,
    }
  }

  /** Ready means that its newest block is recent. */
  isReady(): boolean {
    const { application } = this.#node
    const patience = READY_HEARTBEATS * application.read(slots.parameters).heartbeatPeriod + READY_SLACK_MS
    return application.archive.height > 0 && this.#node.now() - application.last.time <= patience
  }

  head() {
    return this.#blockAt(this.#node.application.archive.height)
  }

  /** By height, or by hash in hex. */
  block(id: string) {
    const isHash = /^(0x)?[0-9a-f]{64}$/i.test(id)
    return this.#blockAt(
      isHash ? (this.#node.application.archive.heightOf(Hash.parse(id)) ?? 0) : Height.parse(id),
    )
  }

  blocks(page: unknown) {
    const rowAt = (height: number) => this.#blockAt(height)!
    return newestFirst(this.#node.application.archive.height, Page.parse(page), rowAt, (id) =>
      Height.parse(id),
    )
  }

  transactionsIn(height: number, page: unknown) {
    const { data, hasMore } = pageOf(
      this.#idsAt(height).map((id) => ({ id })),
      Page.parse(page),
    )
    return { data: data.map(({ id }) => this.transaction(id)!), hasMore }
  }

  transaction(id: string) {
    const { store, mempool } = this.#node.application
    const key = Hash.parse(id)
    const stored = store.transaction(key)
    const bytes = stored?.bytes ?? mempool.get(hexOf(key))?.bytes
    return bytes ? this.#describe(bytes, stored?.height ?? null) : null
  }

  mempool(page: unknown) {
    const { mempool } = this.#node.application
    const { data, hasMore } = pageOf(mempool.all, Page.parse(page))
    return {
      data: data.map(({ bytes }) => this.#describe(bytes, null)),
      hasMore,
      count: mempool.all.length,
      bytes: mempool.bytes,
    }
  }

  validators() {
    return listValidators(this.#node.application.state()).map(({ validator, status, share, uptime }) => ({
      id: hexOf(validator.id),
      name: validator.name,
      status,
      stake: this.#coins(validator.pool.stake),
      share: percent(share),
      commission: percent(validator.commission),
      commissionRise: commissionRiseView(validator.commissionRise),
      uptime: percent(uptime),
    }))
  }

  assets(page: unknown) {
    const { store } = this.#node.application
    const rowAt = (n: number) =>
      this.asset(hexOf(store.sql<Buffer>('SELECT id FROM assets WHERE position = ?').pluck().get(n)!))!
    const numberOf = (id: string) => {
      const position = store
        .sql<number>('SELECT position FROM assets WHERE id = ?')
        .pluck()
        .get(Hash.parse(id))
      if (position === undefined) throw new SottoError('unknown_cursor', 'No row of this list has that id.')
      return position
    }
    return newestFirst(
      store.sql<number>('SELECT count(*) FROM assets').pluck().get()!,
      Page.parse(page),
      rowAt,
      numberOf,
    )
  }

  asset(id: string) {
    const asset = find(this.#node.application.state(), tokenSlots.asset(Hash.parse(id)))
    return asset ? describeAsset(asset) : null
  }

  supply() {
    const supply = this.#node.application.read(slots.supply)
    return this.#inCoins({ total: totalSupply(supply), ...supply })
  }

  fees() {
    const { nextBlock, load, ...rates } = this.#node.fees()
    return { ...this.#inCoins(rates), nextBlock: this.#inCoins(nextBlock), load }
  }

  peers() {
    return { engine: this.#node.enginePeers(), clients: this.#clients() }
  }

  /** Checks a transaction's encoding, proofs and rules, and keeps nothing. */
  async verify(submission: unknown) {
    const { transaction: bytes } = Submission.parse(submission)
    try {
      await this.#node.application.simulate(bytes)
      return { valid: true, code: null, reason: null }
    } catch (error) {
      if (!(error instanceof SottoError) || error.code === 'busy') throw error
      return { valid: false, code: error.code, reason: toErrorData(error).message }
    }
  }

  /** As `verify`, and says what the transaction would do. */
  async simulate(submission: unknown) {
    const verdict = await this.verify(submission)
    if (!verdict.valid) return { ...verdict, transaction: null, fitsNextBlock: null }
    const { transaction: bytes } = Submission.parse(submission)
    const { transaction, size } = readTransaction(bytes)
    const { application } = this.#node
    const { normal } = this.#node.fees()
    const fitsNextBlock =
      normal === application.read(slots.parameters).minimumFeeRate ||
      feeRateOf(transaction.fee, weightOf(size, readsOf(transaction, application.rules))) >= normal
    return { ...verdict, transaction: this.#describe(bytes, null), fitsNextBlock }
  }

  async propagate(submission: unknown) {
    const { transaction: bytes } = Submission.parse(submission)
    await this.#node.submit(bytes)
    return { id: hexOf(readTransaction(bytes).id) }
  }

  #idsAt(height: number): string[] {
    const query = 'SELECT id FROM transactions WHERE height = ? AND id IS NOT NULL ORDER BY position'
    return this.#node.application.store.sql<Buffer>(query).pluck().all(height).map(hexOf)
  }

  #blockAt(height: number) {
    const meta = this.#node.application.archive.meta(height)
    if (!meta) return null
    const { header, commit, size } = meta
    return {
      id: `${height}`,
      height,
      hash: hexOf(commit.blockId.hash),
      time: formatTime(header.time),
      proposer: hexOf(header.proposerAddress),
      appHash: hexOf(header.appHash),
      size,
      transactionCount: meta.transactions,
    }
  }

  #describe(bytes: Uint8Array, height: number | null) {
    const { id, transaction, size } = readTransaction(bytes)
    return {
      id: hexOf(id),
      height,
      size,
      fee: this.#coins(transaction.fee),
      expiresAt: new Date(transaction.expiresAt).toISOString(),
      action: transaction.action?.kind ?? null,
      hasTokens: transaction.token !== undefined,
      keyImages: keyImagesOf(transaction).map(hexOf),
      outputs: bundlesOf(transaction).reduce((sum, bundle) => sum + bundle.outputs.length, 0),
      base64: Buffer.from(bytes).toString('base64'),
    }
  }

  #coins(units: bigint): string {
    return formatAmount(units, this.#node.application.genesis.charter.parameters.decimals)
  }

  #inCoins<Key extends string>(amounts: Record<Key, bigint>): Record<Key, string> {
    const entries = Object.entries<bigint>(amounts).map(([key, units]) => [key, this.#coins(units)])
    return Object.fromEntries(entries)
  }
}

function describeAsset({ id, name, ticker, decimals, issued, burned }: Asset) {
  return {
    id: hexOf(id),
    name,
    ticker,
    decimals,
    supply: formatAmount(issued - burned, decimals),
    burned: formatAmount(burned, decimals),
  }
}
