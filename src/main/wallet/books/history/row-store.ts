import type { StreamStore } from '../../../light/store/stream-store.ts'
import type { Collection } from '../../keystore/collection.ts'
import type { Scope } from '../../scope.ts'
import type { Row } from './rows.ts'

type Direction = 'forward' | 'backward'

const isUnderWay = ({ status }: Row) => status === 'pending' || status === 'unknown'
/** What is under way counts as the newest. What failed keeps its place in time. */
const rankOf = (row: Row) => (isUnderWay(row) ? Infinity : row.time)

/** Confirmed rows in the ledger's order, on disk alone; the few unconfirmed ones in memory too. */
export class RowStore {
  readonly confirmed: Collection<Row>
  readonly #scope: Scope
  readonly #stored: Collection<Row>
  #unconfirmed: Row[] | undefined

  constructor(scope: Scope) {
    this.#scope = scope
    this.confirmed = scope.history('history')
    this.#stored = scope.history('unconfirmed-history')
  }

  /** Oldest first. */
  unconfirmed(): Row[] {
    return (this.#unconfirmed ??= this.#stored
      .values()
      .sort((a, b) => Number(isUnderWay(a)) - Number(isUnderWay(b)) || a.time - b.time))
  }

  find(id: string): Row | undefined {
    return this.confirmed.get(id) ?? this.#stored.get(id)
  }

  put(row: Row): void {
    if (row.status === 'confirmed') return this.confirmed.put(row.id, row)
    this.#stored.put(row.id, row)
    this.#forget()
  }

  dropUnconfirmed(transaction: string): void {
    for (const row of this.unconfirmed().filter((each) => each.transaction === transaction)) {
      this.#stored.delete(row.id)
      this.#forget()
    }
  }

  /** The confirmed rows whose transactions are not in that stream, oldest first. */
  async lackedBy(stream: StreamStore): Promise<Row[]> {
    const lacked: Row[] = []
    for await (const rows of this.confirmed.slices('forward')) {
      this.#scope.closing.throwIfAborted()
      lacked.push(
        ...rows.filter(({ transaction }) => !stream.findTransaction(Buffer.from(transaction, 'hex'))),
      )
    }
    return lacked
  }

  /** Both kinds of row in one order, from an end or from just past a confirmed row. */
  async *walk(direction: Direction, past?: Row): AsyncGenerator<Row[]> {
    const isForward = direction === 'forward'
    const comesBefore = (row: Row, confirmed: Row) => rankOf(row) < confirmed.time === isForward
    const all = this.unconfirmed()
    const waiting = (isForward ? all : all.toReversed()).filter((row) => !past || !comesBefore(row, past))
    for await (const slice of this.confirmed.slices(direction, past && this.confirmed.positionOf(past.id))) {
      yield slice.flatMap((confirmed) => {
        const count = waiting.findIndex((row) => !comesBefore(row, confirmed))
        return [...waiting.splice(0, count < 0 ? waiting.length : count), confirmed]
      })
    }
    yield waiting
  }

  #forget(): void {
    this.#unconfirmed = undefined
    this.#scope.file.onRollback(() => (this.#unconfirmed = undefined))
  }
}
