import type { Moment } from './moment.ts'
import type { State } from './state/state.ts'

/** What a rule acts on: the state, within one block. */
export interface Scope {
  state: State
  at: Moment
  /** The version of the rules that this block runs under. */
  rules: number
}
