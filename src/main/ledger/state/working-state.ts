import { insert, lookUp, type SparseTree } from '../../crypto/merkle/sparse-tree.ts'
import {
  appHashOf,
  byList,
  ExtendedList,
  LIST_NAMES,
  type ListSnapshot,
  type Snapshot,
  treeKey,
} from './snapshot.ts'
import type { ListName, State } from './state.ts'

/** A list whose newest items are not hashed until a root is asked for. */
interface WorkingList {
  hashed: ListSnapshot
  pending: Uint8Array[]
}

/** Writes held in memory on top of a snapshot, which they never change. */
export class WorkingState implements State {
  #tree: SparseTree | undefined
  readonly #lists: Record<ListName, WorkingList>
  #failure: { error: unknown } | undefined

  constructor(base: Snapshot) {
    this.#tree = base.tree
    this.#lists = byList((name) => ({ hashed: base.lists[name], pending: [] }))
  }

  get(key: Uint8Array): Uint8Array | undefined {
    return this.#guard(() => lookUp(this.#tree, treeKey(key)))
  }

  set(key: Uint8Array, value: Uint8Array): void {
    this.#tree = this.#guard(() => insert(this.#tree, treeKey(key), value))
  }

  size(list: ListName): number {
    const { hashed, pending } = this.#lists[list]
    return this.#guard(() => hashed.size + pending.length)
  }

  item(list: ListName, index: number): Uint8Array | undefined {
    const { hashed, pending } = this.#lists[list]
    return this.#guard(() => {
      if (!Number.isInteger(index) || index < 0) return undefined
      return index < hashed.size ? hashed.item(index) : pending[index - hashed.size]
    })
  }

  append(list: ListName, item: Uint8Array): void {
    this.#guard(() => this.#lists[list].pending.push(item))
  }

  attempt<T>(change: () => T): T {
    const tree = this.#tree
    const marks = byList((name) => ({ list: this.#lists[name], length: this.#lists[name].pending.length }))
    try {
      const result = change()
      return this.#guard(() => result)
    } catch (error) {
      this.#tree = tree
      for (const name of LIST_NAMES) {
        this.#lists[name] = marks[name].list
        this.#lists[name].pending.length = marks[name].length
      }
      throw this.#failure ? this.#failure.error : error
    }
  }

  appHash(): Uint8Array {
    return appHashOf(this.snapshot())
  }

  /** Everything written so far, to store, to prove or to build on. */
  snapshot(): Snapshot {
    return this.#guard(() => ({ tree: this.#tree, lists: byList((name) => this.#hashList(name)) }))
  }

  #hashList(name: ListName): ListSnapshot {
    const { hashed, pending } = this.#lists[name]
    if (pending.length > 0) this.#lists[name] = { hashed: new ExtendedList(hashed, pending), pending: [] }
    return this.#lists[name].hashed
  }

  /**
   * A read that fails, on a gap in a witness or a fault of the disk, is no verdict on a transaction. So the
   * failure sticks: even if a rule catches it, this state throws it again and never yields an app hash.
   */
  #guard<T>(access: () => T): T {
    if (this.#failure) throw this.#failure.error
    try {
      return access()
    } catch (error) {
      this.#failure = { error }
      throw error
    }
  }
}
