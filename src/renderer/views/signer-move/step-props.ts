import type { Plan } from '../../../shared/api/payments.ts'
import type { MoveParty, SignerMove } from '../../../shared/api/signer-move.ts'

/** What each side's card is given. */
export interface StepProps {
  move: SignerMove
  signer: MoveParty
  startReview(title: string, planning: Promise<Plan>): Promise<void>
}
