import { SottoError } from '../../../shared/errors.ts'
import { VERSION } from '../../../shared/version.ts'
import { RULES_VERSION } from '../../ledger/limits.ts'
import { type Rules, unsupportedRules } from '../../ledger/rules-versions.ts'
import type { TrustFiles } from '../store/trust-files.ts'

export const unreadableState = (cause?: unknown) =>
  new SottoError(
    'unreadable_state',
    'The validators signed a state that this release cannot read. Update Sotto.',
    { cause },
  )

/**
 * The stop at rules later than this release's, or at a signed state that it cannot read and that may hide some.
 * It lasts, across restarts, until Sotto is updated, so neither a provider nor a later state can lift it.
 */
export class RulesStop {
  readonly #files: TrustFiles

  constructor(files: TrustFiles) {
    this.#files = files
  }

  get error(): SottoError | undefined {
    const { laterRules = 0, unreadableTo } = this.#files.trust
    if (laterRules > RULES_VERSION) return unsupportedRules(laterRules)
    return unreadableTo === VERSION ? unreadableState() : undefined
  }

  assertNotStopped(): void {
    const { error } = this
    if (error) throw error
  }

  stopAtUnreadable(): void {
    this.#files.update({ unreadableTo: VERSION })
  }

  stopAt({ version }: Rules): void {
    if (!this.error) this.#files.update({ laterRules: version })
  }
}
