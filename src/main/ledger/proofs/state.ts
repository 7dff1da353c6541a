import { z } from 'zod'
import { hex } from '../consensus/json-fields.ts'
import { sameBytes } from '../fields.ts'
import { Anchor, type Anchored, openAnchor } from './anchor.ts'
import { heading, orRefute, refute } from './proof-fields.ts'

export const MAX_KEY_BYTES = 128
const MAX_VALUE_BYTES = 128 * 1024

export const StateProof = z.object({
  ...heading('state-proof'),
  key: hex(MAX_KEY_BYTES),
  /** Null for a proof of absence. */
  value: hex(MAX_VALUE_BYTES).nullable(),
  anchor: Anchor,
})
export type StateProof = z.output<typeof StateProof>

export function checkState({ key, value, anchor }: StateProof): Anchored {
  const anchored = openAnchor(anchor)
  const found = orRefute('It does not cover this key.', () => anchored.state.get(key))
  if (found && value ? !sameBytes(found, value) : Boolean(found) !== Boolean(value)) {
    refute('The signed state holds something else at this key.')
  }
  return anchored
}
