// The stream lists every accepted transaction less its proofs, each followed by the events that it caused.
// An event carries a record as it now stands, so a reader keeps the latest and never runs a rule.
import * as P from 'micro-packed'
import { parametersEvent, validatorSetEvent } from './events.ts'
import { FEATURES } from './features/table.ts'
import { Height, Time, union, type ValueOf } from './fields.ts'
import { transactionEvent } from './transaction/transaction.ts'

const EVENTS = [
  transactionEvent,
  validatorSetEvent,
  parametersEvent,
  ...FEATURES.flatMap(({ events }): readonly FeatureEvent[] => events),
]
type FeatureEvent = (typeof FEATURES)[number]['events'][number]

export type EntryBody = ValueOf<(typeof EVENTS)[number]>
const EntryBody = union<EntryBody>(EVENTS)
export type EntryOf<Kind extends EntryBody['kind']> = Extract<EntryBody, { kind: Kind }>

/** The genesis has height 0. */
const Entry = P.struct({ height: Height, time: Time, body: EntryBody })
export type Entry = P.UnwrapCoder<typeof Entry>

/** For bytes that are proven to be in the stream. The result shares memory with them. */
export const decodeEntry = (bytes: Uint8Array): Entry => Entry.decode(bytes)
