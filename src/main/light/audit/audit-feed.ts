import { bodyMatchesHeader } from '../../ledger/consensus/block.ts'
import { hashHeader, type Header, sameHeader } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { hashIn } from '../headers/run-trace.ts'
import {
  approach,
  fetchRun,
  nearestHash,
  oldHeaders,
  SPAN,
  type TracedRun,
  type WalkParts,
} from '../headers/walk.ts'
import type { Parts } from '../parts.ts'
import type { Gateway } from '../providers/gateway.ts'
import { offence } from '../providers/provider-error.ts'
import type { AuditBatch, AuditStep } from './audit-ledger.ts'

type FeedParts = WalkParts & Pick<Parts, 'origin'>

/** For blocks that are asked for one by one. */
const BATCH = { blocks: 64, bytes: 1024 * 1024, atOnce: 8 }
/** The runs of an idle year and their hashes fit. Any more are downloaded a second time. */
const MAX_KEPT_BYTES = 64 * 2 ** 20

const sizeOf = (step: AuditStep) =>
  'block' in step ? step.block.transactions.reduce((sum, { length }) => sum + length, 0) : 0

const weightOf = ({ bytes, hashes }: TracedRun) => bytes.length + hashes.length

const notSigned = (height: number) => offence(`gave a block ${height} that is not the signed one`)

/** The blocks that an audit executes. Hashes tie each to a known header before it is given out. */
export class AuditFeed {
  readonly #parts: FeedParts
  /** Hashes are checked downwards and blocks run upwards, so the runs of the way down wait here, by first height. */
  readonly #kept = new Map<number, TracedRun>()
  #keptBytes = 0
  /** Who gave them. Another provider may tell of another past, and must not answer for this one. */
  #source: Gateway | undefined

  constructor(parts: FeedParts) {
    this.#parts = parts
  }

  /** The steps from height `first` on, as far as this provider gives them: at least one. */
  async from(first: number, gateway: Gateway): Promise<AuditBatch> {
    const { chain, origin } = this.#parts
    if (gateway !== this.#source) this.forget()
    this.#source = gateway
    const top = first === 0 ? 1 : Math.min((Math.floor(first / SPAN) + 1) * SPAN, chain.trusted.height)
    await approach(this.#parts, gateway, top, (run) => this.#keep(run))
    if (first === 0) return [{ genesis: origin.bytes, next: (await chain.headers(1, 1, gateway))[0]! }]
    const run = this.#take(first) ?? (await fetchRun(this.#parts, gateway, first, top))
    return (run && (await this.#tied(run, gateway))) ?? this.#oneByOne(first, gateway)
  }

  /** Drops the runs that wait. */
  forget(): void {
    this.#kept.clear()
    this.#keptBytes = 0
  }

  #keep(run: TracedRun): void {
    if (this.#kept.has(run.first) || this.#keptBytes + weightOf(run) > MAX_KEPT_BYTES) return
    this.#kept.set(run.first, run)
    this.#keptBytes += weightOf(run)
  }

  #take(first: number): TracedRun | undefined {
    const run = this.#kept.get(first)
    if (run && this.#kept.delete(first)) this.#keptBytes -= weightOf(run)
    return run
  }

  /** The run up to its first break. Nothing if that leaves no step, or if its past is in dispute. */
  async #tied(run: TracedRun, gateway: Gateway): Promise<AuditBatch | undefined> {
    const last = (run.breaks[0] ?? run.last + 1) - 1
    if (last === run.first) return undefined
    if (nearestHash(this.#parts, last).height > last) {
      const [header] = await oldHeaders(this.#parts, gateway, last, last)
      if (!sameBytes(hashHeader(header!), hashIn(run, last))) throw notSigned(last)
    }
    // Below a hand-over the highest may be a provider's word, and a lower one this computer's own knowledge.
    for (let height = run.first; height <= last; height++) {
      const known = nearestHash(this.#parts, height)
      height = known.height
      if (height > last || sameBytes(known.hash, hashIn(run, height))) continue
      if (known.isAnchored) throw notSigned(height)
      return undefined
    }
    return { run: run.bytes, last }
  }

  async #oneByOne(first: number, gateway: Gateway): Promise<AuditStep[]> {
    const last = Math.min(first + BATCH.blocks, this.#parts.chain.trusted.height)
    const headers = await this.#parts.chain.headers(first, last, gateway)
    const fetchStep = async (next: Header): Promise<AuditStep> => {
      const header = headers[next.height - 1 - first]!
      const { block } = await gateway.ask('block', { height: header.height })
      if (sameHeader(block.header, header) && bodyMatchesHeader(block)) return { block, next }
      throw notSigned(header.height)
    }
    const steps: AuditStep[] = []
    for (let bytes = 0; steps.length < headers.length - 1 && bytes < BATCH.bytes;) {
      const group = headers.slice(steps.length + 1, steps.length + 1 + BATCH.atOnce)
      for (const result of await Promise.allSettled(group.map(fetchStep))) {
        if (result.status === 'rejected' && steps.length === 0) throw result.reason
        if (result.status === 'rejected') return steps
        steps.push(result.value)
        bytes += sizeOf(result.value)
      }
    }
    return steps
  }
}
