import type { SyncCause, TrustOffer } from '../../../shared/api/trust.ts'
import { SottoError } from '../../../shared/errors.ts'

interface Particulars {
  /** Technical words, such as a socket's, which the message leaves out. */
  detail?: string
  offer?: TrustOffer
}

/** Why a round failed, with what the status needs to point at the remedy. */
export class Obstacle extends SottoError {
  readonly kind: SyncCause
  readonly particulars: Particulars

  constructor(kind: SyncCause, code: string, message: string, particulars: Particulars = {}) {
    super(code, message)
    this.kind = kind
    this.particulars = particulars
  }
}
