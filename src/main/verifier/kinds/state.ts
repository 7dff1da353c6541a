import { z } from 'zod'
import { formatCount } from '../../../shared/amount.ts'
import { hex } from '../../ledger/consensus/json-fields.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { Anchor, type Anchored, openAnchor } from '../anchor.ts'
import { heading, orRefute, refute } from '../proof-fields.ts'
import { readProof } from '../proof-file.ts'
import { checkedAlone } from '../proof-kind.ts'
import { anchoredFindings, facts, type Findings } from '../report.ts'

export const MAX_KEY_BYTES = 128
/** Above the largest record: the list of proposals at its fullest. */
const MAX_VALUE_BYTES = 384 * 1024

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

function stateFindings(json: unknown): Findings {
  const proof = readProof(StateProof, json)
  const anchored = checkState(proof)
  const holds = proof.value ? 'held the value below' : 'held nothing'
  return anchoredFindings(anchored, {
    proves: [`After block ${formatCount(anchored.header.height - 1)} the ledger ${holds} at this key.`],
    doesNotProve: ['That it is still so, or that the validators reached this state by the rules.'],
    facts: facts({ Key: hexOf(proof.key), Value: proof.value ? hexOf(proof.value) : undefined }),
  })
}

export const stateKind = checkedAlone('state-proof', stateFindings)
