import { SottoError } from '../../shared/errors.ts'

/** The least time between two runs, however often a provider triggers one. */
const MIN_GAP_MS = 10

const closed = () => new SottoError('network_closed', 'This network has been closed.')

/** Runs one task again and again, never two at once: when triggered, and otherwise after a pause. */
export class Repeater {
  readonly #task: () => Promise<void>
  readonly #pause: () => number
  #running: Promise<void> | undefined
  #next: PromiseWithResolvers<void> | undefined
  #timer: NodeJS.Timeout | undefined
  #isTriggered = false
  #state: 'idle' | 'started' | 'stopped' = 'idle'

  /** `pause` gives milliseconds, or Infinity to wait for a trigger. */
  constructor(task: () => Promise<void>, pause: () => number) {
    this.#task = task
    this.#pause = pause
  }

  start(): void {
    if (this.#state !== 'idle') return
    this.#state = 'started'
    this.trigger()
  }

  trigger(): void {
    if (this.#isTriggered || this.#state !== 'started') return
    this.#isTriggered = true
    if (!this.#running) this.#schedule(0)
  }

  /** The outcome of a run that begins after this call. */
  runOnce(): Promise<void> {
    if (this.#state === 'stopped') return Promise.reject(closed())
    this.#next ??= Promise.withResolvers()
    this.start()
    this.trigger()
    return this.#next.promise
  }

  /** Resolves when the run under way has ended. */
  async stop(): Promise<void> {
    this.#state = 'stopped'
    clearTimeout(this.#timer)
    this.#next?.reject(closed())
    await this.#running
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer)
    if (this.#state === 'started' && delay < Infinity) this.#timer = setTimeout(() => this.#run(), delay)
  }

  #run(): void {
    const waiting = this.#next
    this.#next = undefined
    this.#isTriggered = false
    this.#running = Promise.resolve()
      .then(this.#task)
      .then(waiting?.resolve, (error: unknown) =>
        waiting?.reject(this.#state === 'stopped' ? closed() : error),
      )
      .finally(() => {
        this.#running = undefined
        this.#schedule(this.#isTriggered ? MIN_GAP_MS : Math.max(MIN_GAP_MS, this.#pause()))
      })
  }
}

/** Stops waiting after so many milliseconds. The work itself goes on, and how it ends is not looked at. */
export async function waitAtMost(limit: number, work: unknown[]): Promise<void> {
  let timer: NodeJS.Timeout | undefined
  await Promise.race([
    Promise.allSettled(work),
    new Promise((resolve) => (timer = setTimeout(resolve, limit))),
  ])
  clearTimeout(timer)
}
