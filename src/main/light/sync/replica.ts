import type { SyncStatus } from '../../../shared/api/networks.ts'
import type { ListHead } from '../../crypto/merkle/list-tree.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { LightEnvironment } from '../environment.ts'
import type { Gateway } from '../providers/gateway.ts'
import { offence, ProviderError } from '../providers/provider-error.ts'
import { cacheDamaged, isDamage } from '../store/cache.ts'
import type { HeaderStore, StateProof } from '../store/header-store.ts'
import type { StreamStore } from '../store/stream-store.ts'
import type { Change } from './change-feed.ts'
import { fetchState, isFalseWitness, openState, type ProvenState } from './proven-state.ts'
import type { RulesStop } from './rules-stop.ts'

/** Fewer new entries than this arrive too quickly to be worth showing as progress. */
const NOTICEABLE_ENTRIES = 256

interface ReplicaParts {
  env: LightEnvironment
  headers: HeaderStore
  stream: StreamStore
  rules: RulesStop
  emit(change: Change): void
  isHalted(): boolean
}

/** A page begins with its first index and its number of items. */
function spanOf(page: string) {
  const bytes = Buffer.alloc(9)
  bytes.write(page.slice(0, 12), 'base64')
  const start = bytes.readUIntBE(0, 6)
  return { start, end: start + bytes.readUInt16BE(6) }
}

/** The light node's copy of the ledger: the stream, and the public records at its end. */
export class Replica {
  readonly #parts: ReplicaParts
  #state: ProvenState | undefined
  #download: { from: number; total: number; started: number } | undefined

  constructor(parts: ReplicaParts) {
    this.#parts = parts
    const proof = parts.headers.stateProof()
    this.#state = proof && openState(proof)
  }

  /** The newest state whose whole stream has been verified. */
  get state(): ProvenState | undefined {
    return this.#state
  }

  /** False before the first sync has ended, and while a damaged cache refills. */
  get isWhole(): boolean {
    return this.#state !== undefined && this.#parts.stream.head().size >= this.#state.stream.size
  }

  progress(): SyncStatus['progress'] {
    if (!this.#download) return null
    const { from, total, started } = this.#download
    const done = this.#parts.stream.size
    const perEntry = (performance.now() - started) / (done - from)
    return { done, total, secondsLeft: done > from ? Math.ceil((perEntry * (total - done)) / 1000) : null }
  }

  /** Brings the copy up to the state that `block` signs. False if that state does not continue the stored stream. */
  async catchUp(block: LightBlock, gateway: Gateway): Promise<boolean> {
    const { rules } = this.#parts
    rules.assertNotStopped()
    const last = this.#state
    if (this.isWhole && last?.height === block.header.height - 1) return true
    const isIdle = last && sameBytes(last.proof.block.header.appHash, block.header.appHash)
    const state = isIdle
      ? openState({ block, witness: last.proof.witness })
      : await fetchState(gateway, block, last, rules)
    try {
      if (!(await this.#fill(state, gateway))) return false
    } finally {
      this.#download = undefined
    }
    if (!this.#parts.isHalted()) this.#publish(state)
    return true
  }

  /** Goes back to an earlier state, if the proof covers its public records. */
  rewind(proof: StateProof): void {
    if (!this.#state || this.#state.height < proof.block.header.height) return
    try {
      this.#publish(openState(proof))
    } catch (error) {
      if (!isFalseWitness(error)) throw error
    }
  }

  #publish(state: ProvenState): void {
    this.#parts.headers.saveStateProof(state.proof)
    this.#parts.headers.thin(state.network.cometbftFrom)
    this.#state = state
    this.#parts.emit('block')
  }

  /** Asks for each page while the one before is checked and stored, so at most two are in memory. */
  async #fill({ height, stream: head }: ProvenState, gateway: Gateway): Promise<boolean> {
    const { stream, emit, isHalted } = this.#parts
    const ask = (start: number) => {
      const reply = start < head.size ? gateway.ask('stream_page', { height, start }) : undefined
      reply?.catch(() => {})
      return reply
    }
    let position = stream.head().size
    // The trusted header can be older than the stored stream, if the cache of headers was lost.
    if (position > head.size && stream.indexAtHeight(height + 1) < position) {
      throw new ProviderError('unavailable', 'is behind this computer')
    }
    if (!this.isWhole || head.size - position >= NOTICEABLE_ENTRIES) {
      this.#download = { from: position, total: Math.max(position, head.size), started: performance.now() }
      emit('status')
    }
    for (let reply = ask(position); reply && !isHalted();) {
      const { page } = await reply
      const { start, end } = spanOf(page)
      const lie = offence(`gave entries from number ${position} on that the signed ledger does not hold`)
      if (start !== position || end === start) throw lie
      reply = ask(end)
      const outcome = await this.#store(page, head)
      if (outcome === 'false') throw lie
      if (outcome === 'rewritten') return false
      if (stream.head().size !== end) throw cacheDamaged()
      position = end
      emit('stream')
      emit('status')
    }
    if (stream.head().size !== position) throw cacheDamaged()
    return isHalted() || (position === head.size && sameBytes(stream.head().root, head.root))
  }

  async #store(page: string, head: ListHead) {
    const { env, stream } = this.#parts
    try {
      const outcome = await env.run('storePage', { path: stream.path, page, head })
      // The worker found another file than the one that is open here: ours was deleted or replaced.
      if (outcome === 'misplaced') throw cacheDamaged()
      stream.refresh()
      return outcome
    } catch (error) {
      if (isDamage(error)) stream.empty()
      throw error
    }
  }
}
