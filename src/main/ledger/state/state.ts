/** The ledger's append-only lists. Each is an RFC 6962 tree whose size and root lie under the app hash. */
export type ListName = 'nativeNotes' | 'tokenNotes' | 'stream'

/**
 * All that the state machine may read and write. The same rules run on a node's whole state and on a
 * witness that holds only what one block reads, so there is no iteration and no deletion.
 */
export interface State {
  /** `key` is any byte string; the tree stores it under its hash. */
  get(key: Uint8Array): Uint8Array | undefined
  set(key: Uint8Array, value: Uint8Array): void
  size(list: ListName): number
  /** Undefined past the end. */
  item(list: ListName, index: number): Uint8Array | undefined
  append(list: ListName, item: Uint8Array): void
  /** Runs `change`, and undoes its writes if it throws. May be nested. */
  attempt<T>(change: () => T): T
  /** The root over everything written so far. */
  appHash(): Uint8Array
}

/** Enough to read records: a whole state, or the values that a light node has had proven. */
export type Reader = Pick<State, 'get'>
