import { SottoError } from '../../../shared/errors.ts'
import type { Moment } from '../../ledger/moment.ts'
import { isUnlocked, type Lock } from '../../ledger/notes.ts'
import { decodeEntry } from '../../ledger/stream.ts'
import { type NewNote, notesOf } from '../../ledger/transaction/transaction.ts'
import type { Collection } from '../keystore/collection.ts'
import { scanIncomplete } from '../scan/tip.ts'
import type { Scope } from '../scope.ts'

/** An unspent note. Its secrets are not kept: the view key derives them again from the stream. */
export interface OwnNote extends Moment {
  /** Its key image, in hex. */
  id: string
  account: string
  asset: string
  amount: bigint
  memo: string
  lock: Lock | undefined
  /** Its transaction's place in the stream, and its own among that transaction's outputs. */
  entry: number
  position: number
  poolIndex: number
}

export type NoteState = 'spendable' | 'frozen' | 'locked' | 'reserved'

/** The unspent notes, held in memory once `load` has run. */
export class Notes {
  readonly #scope: Scope
  readonly #stored: Collection<OwnNote>
  readonly #storedFrozen: Collection<string>
  readonly #notes = new Map<string, OwnNote>()
  readonly #frozen: Set<string>
  readonly #reserved: () => Set<string>

  /** `reserved` gives the ids of the notes that a payment under way will spend. */
  constructor(scope: Scope, reserved: () => Set<string>) {
    this.#scope = scope
    this.#stored = scope.history('notes')
    this.#storedFrozen = scope.kept('frozen')
    this.#frozen = new Set(this.#storedFrozen.values())
    this.#reserved = reserved
  }

  async load(): Promise<void> {
    for await (const notes of this.#stored.slices('forward')) {
      for (const note of notes) this.#notes.set(note.id, note)
    }
  }

  find(id: string): OwnNote | undefined {
    return this.#notes.get(id)
  }

  get(id: string, field: string): OwnNote {
    const note = this.#notes.get(id)
    if (!note) throw new SottoError('unknown_note', 'This wallet has no such unspent note.', { field })
    return note
  }

  all(): IterableIterator<OwnNote> {
    return this.#notes.values()
  }

  /** An own note as the ledger holds it. */
  placed({ entry, position }: OwnNote): NewNote {
    const [stored] = this.#scope.light.stream.read(entry, 1)
    const body = stored && decodeEntry(stored.bytes).body
    if (body?.kind !== 'transaction') throw scanIncomplete()
    return notesOf(body.transaction)[position]!
  }

  /** The earliest that a new transaction can be in a block. */
  nextBlock(): Moment {
    const { height, time } = this.#scope.light.tip()
    return { height: height + 1, time }
  }

  /** A function that tells the state of any note as things stand now. */
  states(): (note: OwnNote) => NoteState {
    const [reserved, at] = [this.#reserved(), this.nextBlock()]
    return ({ id, lock }) => {
      if (reserved.has(id)) return 'reserved'
      if (!isUnlocked(lock, at)) return 'locked'
      return this.#frozen.has(id) ? 'frozen' : 'spendable'
    }
  }

  spendable(account: string, asset: string): OwnNote[] {
    const stateOf = this.states()
    return [...this.all()].filter(
      (note) => note.account === account && note.asset === asset && stateOf(note) === 'spendable',
    )
  }

  add(note: OwnNote): void {
    this.#stored.put(note.id, note)
    this.#notes.set(note.id, note)
    this.#scope.file.onRollback(() => this.#notes.delete(note.id))
  }

  remove(note: OwnNote): void {
    this.#stored.delete(note.id)
    this.#notes.delete(note.id)
    this.#scope.file.onRollback(() => this.#notes.set(note.id, note))
  }

  setFrozen(id: string, isFrozen: boolean): void {
    if (isFrozen) {
      this.#storedFrozen.put(id, id)
      this.#frozen.add(id)
    } else {
      this.#storedFrozen.delete(id)
      this.#frozen.delete(id)
    }
  }

  /** For a rescan. What is frozen stays frozen when it is found again. */
  clear(): void {
    this.#stored.clear()
    this.#scope.file.afterCommit(() => this.#notes.clear())
  }
}
