import type { SyncCause, TrustOffer } from '../../../shared/api/trust.ts'
import { SottoError } from '../../../shared/errors.ts'

interface Hints {
  /** Technical words, such as a socket's, which the message leaves out. */
  detail?: string
  offer?: TrustOffer
}

/** Why a round failed, with what the status needs to point at the remedy. */
export class SyncError extends SottoError {
  readonly kind: SyncCause
  readonly hints: Hints

  constructor(kind: SyncCause, code: string, message: string, hints: Hints = {}) {
    super(code, message)
    this.kind = kind
    this.hints = hints
  }
}
