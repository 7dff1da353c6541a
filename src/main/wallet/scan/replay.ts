import { setImmediate } from 'node:timers/promises'
import { decodeEntry } from '../../ledger/stream.ts'
import type { EntryReader } from '../features/feature.ts'
import type { Scope } from '../scope.ts'

/** Entries replayed before the event loop runs again. */
const SLICE = 200

/** Shows the public entries of the light node's stream to some readers, in order and once each. */
export class Replay {
  readonly #scope: Pick<Scope, 'light' | 'closing'>
  readonly #readers: EntryReader[]
  #next = 0

  constructor(scope: Pick<Scope, 'light' | 'closing'>, readers: EntryReader[]) {
    this.#scope = scope
    this.#readers = readers
  }

  /** Starts again from the first entry. */
  rewind(): void {
    this.#next = 0
  }

  /** Replays a long stretch, none of it as news. False if the light node does not have all of it. */
  async catchUp(end: number, signal?: AbortSignal): Promise<boolean> {
    while (this.#replaySlice(end, Infinity)) {
      await setImmediate()
      this.#scope.closing.throwIfAborted()
      signal?.throwIfAborted()
    }
    return this.#next >= end
  }

  /** Replays in step with the scan. The entries from `news` on are news. */
  advance(end: number, news: number): void {
    while (this.#replaySlice(end, news));
  }

  /** False once it has reached `end`, or all that the light node has. */
  #replaySlice(end: number, news: number): boolean {
    const { stream } = this.#scope.light
    const last = Math.min(end, stream.size)
    if (this.#next >= last) return false
    const entries = stream.publicEntries(this.#next, SLICE)
    for (const { index, bytes } of entries) {
      if (index >= last) break
      const entry = decodeEntry(bytes)
      for (const reader of this.#readers) reader.read(entry, index >= news)
    }
    this.#next = Math.min(last, (entries.at(-1)?.index ?? last) + 1)
    return true
  }
}
