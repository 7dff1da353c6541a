import type { SottoError } from '../../shared/errors.ts'
import { type Rules, unsupportedRules } from '../ledger/block.ts'
import { RULES_VERSION } from '../ledger/limits.ts'
import type { TrustFiles } from './store/trust-files.ts'

/**
 * The stop at rules later than this release's. It lasts, across restarts, until Sotto is updated, so neither a
 * provider nor a later state can lift it.
 */
export class RulesStop {
  readonly #files: TrustFiles

  constructor(files: TrustFiles) {
    this.#files = files
  }

  get error(): SottoError | undefined {
    const version = this.#files.trust.laterRules ?? 0
    return version > RULES_VERSION ? unsupportedRules(version) : undefined
  }

  assertNotStopped(): void {
    const { error } = this
    if (error) throw error
  }

  stopAt({ version }: Rules): void {
    if (!this.error) this.#files.update({ laterRules: version })
  }
}
