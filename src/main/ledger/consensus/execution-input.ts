import type { Block } from '../block-input.ts'
import type { WholeBlock } from './block.ts'
import { ABSENT } from './commit.ts'
import { misbehaviourOf } from './evidence.ts'
import { toMilliseconds } from './time.ts'

/** What CometBFT would tell the ledger of this block. */
export const executionInput = ({ header, transactions, lastCommit, evidence }: WholeBlock): Block => ({
  height: header.height,
  time: toMilliseconds(header.time),
  transactions,
  proposer: header.proposerAddress,
  signers: lastCommit.signatures.filter(({ flag }) => flag !== ABSENT).map(({ validator }) => validator),
  evidence: misbehaviourOf(evidence).map(({ validator, height }) => ({ validator, height })),
})
