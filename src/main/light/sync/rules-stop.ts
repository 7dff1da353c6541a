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

  /** The version in force, if it is later than this release's. */
  get lackedVersion(): number | undefined {
    const { laterRules = 0 } = this.#files.trust
    return laterRules > RULES_VERSION ? laterRules : undefined
  }

  get error(): SottoError | undefined {
    if (this.lackedVersion) return unsupportedRules(this.lackedVersion)
    return this.#files.trust.unreadableTo === VERSION ? unreadableState() : undefined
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
