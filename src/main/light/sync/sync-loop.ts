import { type ErrorData, hasCode, toErrorData } from '../../../shared/errors.ts'
import { timingOf } from '../environment.ts'
import type { Parts } from '../parts.ts'
import { Repeater } from '../repeater.ts'

/** How the last round went. Undefined until one has ended. */
export type RoundOutcome = { problem: ErrorData | undefined; error?: unknown } | undefined

type LoopParts = Pick<Parts, 'env' | 'origin' | 'providers'>

interface Steps {
  /** One round of following the chain. */
  follow(): Promise<void>
  /** Runs after each round, however it went. */
  afterRound(): Promise<void>
}

/** Runs a light node's rounds, one at a time, and keeps how the last one went. */
export class SyncLoop {
  readonly #parts: LoopParts
  readonly #steps: Steps
  readonly #repeater: Repeater
  #outcome: RoundOutcome
  #isStopped = false

  constructor(parts: LoopParts, steps: Steps) {
    this.#parts = parts
    this.#steps = steps
    const pause = () => Math.min(timingOf(parts.env).poll, parts.providers.nextRetry())
    this.#repeater = new Repeater(() => this.#round(), pause)
  }

  get outcome(): RoundOutcome {
    return this.#outcome
  }

  /** For when the last round no longer says anything of the next. */
  forgetOutcome(): void {
    this.#outcome = undefined
  }

  start(): void {
    this.#repeater.start()
  }

  /** Asks for a round soon. */
  trigger(): void {
    this.#repeater.trigger()
  }

  /** The outcome of a round that begins after this call. */
  runOnce(): Promise<void> {
    return this.#repeater.runOnce()
  }

  /** Resolves when the round under way has ended. */
  stop(): Promise<void> {
    this.#isStopped = true
    return this.#repeater.stop()
  }

  async #round(): Promise<void> {
    const { env, origin } = this.#parts
    try {
      // An emptied cache fills again at once.
      await this.#steps.follow().catch((error: unknown) => {
        if (!hasCode(error, 'cache_damaged')) throw error
        return this.#steps.follow()
      })
      this.#outcome = { problem: undefined }
    } catch (error) {
      const problem = toErrorData(error)
      if (problem.message !== this.#outcome?.problem?.message && !this.#isStopped) {
        env.log.warn({ network: origin.chainId, problem }, 'The network could not be verified')
      }
      this.#outcome = { problem, error }
      throw error
    } finally {
      await this.#steps.afterRound()
    }
  }
}
