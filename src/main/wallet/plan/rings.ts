import { RING_SIZE } from '../../ledger/limits.ts'
import { FILLERS, isUnlocked, type PoolName } from '../../ledger/notes.ts'
import type { Notes, OwnNote } from '../books/notes.ts'
import { NATIVE } from '../formats.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Scope } from '../scope.ts'
import type { Input, Order } from '../send/order.ts'
import { chooseRing } from './decoys.ts'
import { POOLS, type Step } from './plan.ts'

const poolOf = ({ asset }: OwnNote): PoolName => (asset === NATIVE ? 'native' : 'token')

export const realMembers = (ring: number[]) => ring.filter((index) => index >= FILLERS).length

/** Two rings around one note would give it away by what they share, so a ring that may have left is kept. */
export class Rings {
  readonly #scope: Scope
  readonly #notes: Notes
  readonly #stored: Collection<{ poolIndex: number; ring: number[] }>

  constructor(scope: Scope, notes: Notes) {
    this.#scope = scope
    this.#notes = notes
    this.#stored = scope.kept('rings')
  }

  /** Pool indexes, ascending. */
  of(note: OwnNote): number[] {
    const kept = this.#stored.get(note.id)
    const { light, host } = this.#scope
    const [pool, at] = [poolOf(note), this.#notes.nextBlock()]
    const decoys = {
      size: light.stream.noteCount(pool),
      fillers: FILLERS,
      isUnlocked: (index: number) => isUnlocked(light.stream.note(pool, index).lock, at),
    }
    // In another history a member may be missing or locked. Those were the newest, and so are their stand-ins.
    const shown = kept?.poolIndex === note.poolIndex ? kept.ring : []
    const ring = shown.filter((index) => index < decoys.size && decoys.isUnlocked(index))
    if (ring.length === RING_SIZE) return ring
    const fresh = chooseRing(decoys, note.poolIndex, RING_SIZE, host.random)
    const added = fresh.filter((index) => !ring.includes(index)).slice(ring.length - RING_SIZE)
    return ring.includes(note.poolIndex) ? [...ring, ...added].sort((a, b) => a - b) : fresh
  }

  /** The order for a step whose inputs are these notes. Its rings are saved before anything can be sent. */
  order(step: Step<OwnNote>, expiresAt: number): Order {
    const { account, fee, action, positionSalt, payments } = step
    const [native, token] = this.#scope.file.write(() =>
      POOLS.map((pool) => step[pool]?.inputs.map((note) => this.#input(note))),
    )
    return { account: account.number, expiresAt, fee, action, positionSalt, payments, native, token }
  }

  remember(id: string, shown: { poolIndex: number; ring: number[] }): void {
    this.#stored.put(id, shown)
  }

  forget(id: string): void {
    this.#stored.delete(id)
  }

  #input(note: OwnNote): Input {
    const { context, position, ...output } = this.#notes.placed(note)
    const ring = this.of(note)
    this.#stored.put(note.id, { poolIndex: note.poolIndex, ring })
    const { stream } = this.#scope.light
    return {
      output,
      context,
      position,
      index: note.poolIndex,
      ring: ring.map((index) => ({ index, note: stream.note(poolOf(note), index) })),
    }
  }
}
