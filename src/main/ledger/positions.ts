// A position is the one way to own something public without being known. Its key is fresh, from its owner's view
// key and a salt that the opening action shows, so only their wallet finds it again in the stream. The key signs
// each action on it, and the actions are numbered against replay. What it holds is its feature's own record.
import * as P from 'micro-packed'
import { SottoError } from '../../shared/errors.ts'
import { hash } from '../crypto/hash.ts'
import type { ActionType } from './action-type.ts'
import { Bytes32 } from './fields.ts'
import { find, type Slot } from './records.ts'
import type { Reader } from './state/state.ts'

export const POSITION_SALT_BYTES = 16
export const Salt = P.bytes(POSITION_SALT_BYTES)

/** The fields with which every action on a position begins. The action that opens it has number 0. */
export const byPosition = { position: Bytes32, sequence: P.U32BE }
export interface ByPosition {
  position: Uint8Array
  sequence: number
}

/** What every position's record holds. */
interface Numbered {
  /** The number that its next action must bear. */
  sequence: number
  /** For good: its key is never accepted again. */
  isClosed: boolean
}

/** Declares an action that a position's key signs. Its codec begins with `byPosition`. */
export const definePositionAction = <const Kind extends string, Fields extends ByPosition>(
  type: Omit<ActionType<Kind, Fields>, 'signer' | 'context'>,
): ActionType<Kind, Fields> => ({
  ...type,
  signer: 'position',
  context: ({ position, sequence }) => hash('context', 'position', position, sequence),
})

/** The position's record with the action's number used up, for the caller to write. Nothing if the action opens it. */
export function claimOrOpen<Held extends Numbered>(
  state: Reader,
  slot: Slot<Held>,
  { sequence }: ByPosition,
): Held | undefined {
  const position = find(state, slot)
  if (position?.isClosed) {
    throw new SottoError('position_closed', 'This position is closed for good. Open a new one.')
  }
  const expected = position?.sequence ?? 0
  if (sequence !== expected) {
    throw new SottoError(
      'wrong_sequence',
      `This is action ${sequence} on a position whose next is ${expected}. Sync, and plan it again.`,
    )
  }
  if (position) position.sequence++
  return position
}

/** The same, for an action that cannot open one. */
export function claimPosition<Held extends Numbered>(
  state: Reader,
  slot: Slot<Held>,
  action: ByPosition,
): Held {
  if (!state.get(slot.key)) throw new SottoError('unknown_position', 'There is no such position.')
  return claimOrOpen(state, slot, action)!
}
