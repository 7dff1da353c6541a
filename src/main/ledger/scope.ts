import type { Moment } from './moment.ts'
import type { State } from './state/state.ts'
import { encodeEntry, type EntryBody } from './stream.ts'

/** What a rule acts on: the state, within one block. */
export interface Scope {
  state: State
  at: Moment
}

export function emit({ state, at }: Scope, body: EntryBody): void {
  state.append('stream', encodeEntry({ height: at.height, time: at.time, body }))
}
