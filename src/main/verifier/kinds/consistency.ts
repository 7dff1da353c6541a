// A proof that a sparse Merkle tree only grew, in the format of the Unicity network's aggregator.
import { z } from 'zod'
import { verifyConsistency } from '../../crypto/merkle/sparse-consistency.ts'
import { hexOf } from '../../ledger/fields.ts'
import { AnyHex, refute } from '../proof-fields.ts'
import { readProof } from '../proof-file.ts'
import { checkedAlone } from '../proof-kind.ts'
import { facts, type Findings } from '../report.ts'

const ConsistencyProof = z.object({ prev_root: AnyHex, new_root: AnyHex, envelope: AnyHex })

function consistencyFindings(json: unknown): Findings {
  const { prev_root: previousRoot, new_root: newRoot, envelope } = readProof(ConsistencyProof, json)
  const rootText = (root: Uint8Array) => hexOf(root) || 'the empty tree'
  if (![previousRoot, newRoot].every(({ length }) => length === 0 || length === 32))
    refute('A root is not a hash.')
  const verdict = verifyConsistency({ previousRoot, newRoot, envelope })
  if (!verdict.valid) refute(verdict.reason)
  return {
    proves: ['The tree with the new root keeps every leaf of the tree with the previous root.'],
    doesNotProve: ['That the new leaves sit where their keys say, or that anyone vouches for either root.'],
    restsOn: ["Nobody's word: only SHA-256."],
    facts: facts({
      'Previous root': rootText(previousRoot),
      'New root': rootText(newRoot),
      'Leaves added': verdict.addedLeaves,
    }),
  }
}

export const consistencyKind = checkedAlone('rsmt-consistency', consistencyFindings)
