import { consistencyKind } from './kinds/consistency.ts'
import { doubleSigningKind } from './kinds/double-signing.ts'
import { faultProofKind } from './kinds/fault-proof.ts'
import { lightBlocksKind } from './kinds/light-blocks.ts'
import { ringSignatureKind, signedMessageKind } from './kinds/message.ts'
import { paymentKind } from './kinds/payment.ts'
import { rangeKind } from './kinds/range.ts'
import { reserveKind } from './kinds/reserve.ts'
import { rewardsKind } from './kinds/rewards.ts'
import { stateKind } from './kinds/state.ts'
import { transactionKind } from './kinds/transaction.ts'
import type { ProofKind } from './proof-kind.ts'

/** Every kind of proof that Sotto checks. Each has its file format, its check and its report in `kinds/`. */
export const PROOF_KINDS: readonly ProofKind[] = [
  paymentKind,
  reserveKind,
  signedMessageKind,
  ringSignatureKind,
  rewardsKind,
  stateKind,
  transactionKind,
  faultProofKind,
  doubleSigningKind,
  lightBlocksKind,
  rangeKind,
  consistencyKind,
]
