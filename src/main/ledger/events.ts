import * as P from 'micro-packed'
import { type Case, Height, Time } from './fields.ts'
import type { Moment } from './moment.ts'
import { Parameters } from './parameters.ts'
import { ValidatorSet } from './records.ts'
import type { Scope } from './scope.ts'

/** Declares a kind of entry in the stream. Its index is for good, and unique among those of all features. */
export const defineEvent = <const Kind extends string, Fields>(
  kind: Kind,
  index: number,
  codec: P.CoderType<Fields>,
): Case<Kind, Fields> => ({ kind, index, codec })

const EntryHead = P.struct({ height: Height, time: Time, index: P.U8 })

export const encodeEntry = <Fields>(at: Moment, event: Case<string, Fields>, fields: NoInfer<Fields>) =>
  P.utils.concatBytes(EntryHead.encode({ ...at, index: event.index }), event.codec.encode(fields))

/** Appends an entry to the stream. */
export function emit<Fields>(
  { state, at }: Scope,
  event: Case<string, Fields>,
  fields: NoInfer<Fields>,
): void {
  state.append('stream', encodeEntry(at, event, fields))
}

export const validatorSetEvent = defineEvent('validatorSet', 6, P.struct({ set: ValidatorSet }))
/** At genesis, and after each change. */
export const parametersEvent = defineEvent('parameters', 8, P.struct({ parameters: Parameters }))
