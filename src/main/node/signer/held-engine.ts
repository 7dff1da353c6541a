import { SottoError } from '../../../shared/errors.ts'
import { Wakeup, type Engine } from '../engines/engine.ts'

const POLL_MS = 2000

interface HeldWork {
  /** Fetches what the providers have. */
  fetch(signal: AbortSignal): Promise<void>
  /** Looks again at whether the hold still stands. */
  review(): void
  spread(bytes: Uint8Array): Promise<void>
}

/** Runs in a held signer's place. It takes blocks from providers and from members, never from two at once. */
export class HeldEngine implements Engine {
  readonly name = 'follower'
  readonly spread: HeldWork['spread']
  readonly #work: HeldWork
  readonly #wakeup = new Wakeup()
  #fetching = new AbortController()
  #offer: ((signal: AbortSignal) => Promise<void>) | undefined
  #isRunning = false

  constructor(work: HeldWork) {
    this.#work = work
    this.spread = work.spread
  }

  async run(signal: AbortSignal): Promise<void> {
    this.#isRunning = true
    try {
      while (!signal.aborted) {
        this.#fetching = new AbortController()
        await this.#takeOffer(signal)
        await this.#work.fetch(AbortSignal.any([signal, this.#fetching.signal]))
        this.#work.review()
        if (!this.#offer) await this.#wakeup.sleep(POLL_MS, signal)
      }
    } finally {
      this.#isRunning = false
      await this.#takeOffer(AbortSignal.abort())
    }
  }

  /** Runs `apply` in its turn. A provider that is slow to answer does not keep it waiting. */
  offer(apply: (signal: AbortSignal) => Promise<void>): Promise<void> {
    if (!this.#isRunning || this.#offer)
      return Promise.reject(new SottoError('busy', 'Other blocks are being taken. Try again soon.'))
    return new Promise((resolve, reject) => {
      this.#offer = (signal) => apply(signal).then(resolve, reject)
      this.#fetching.abort()
      this.#wakeup.notify()
    })
  }

  async #takeOffer(signal: AbortSignal): Promise<void> {
    await this.#offer?.(signal)
    this.#offer = undefined
  }
}
