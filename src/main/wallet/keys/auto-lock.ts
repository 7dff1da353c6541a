import type { Wallet } from './wallet.ts'

const CHECK_MS = 1000
/** Two checks this far apart mean that the computer slept between them. */
const SLEEP_MS = 60_000

interface AutoLockOptions {
  /** The wall clock. Timers and the monotonic clock may stand still during sleep. */
  now(): number
  /** Zero for never. */
  minutes(): number
  wallets(): Wallet[]
  lock(wallet: Wallet): void
}

/** Locks wallets that have been idle for too long, and all of them after sleep. */
export class AutoLock {
  readonly #options: AutoLockOptions
  readonly #timer = setInterval(() => this.check(), CHECK_MS).unref()
  #checkedAt: number

  constructor(options: AutoLockOptions) {
    this.#options = options
    this.#checkedAt = options.now()
  }

  /** Runs before each use of a wallet too, since on waking a call may come ahead of the timer. */
  check(): void {
    const { now, minutes, wallets, lock } = this.#options
    const [time, limit] = [now(), minutes() * 60_000]
    // A clock that was set far back must not put off locking, so it counts as sleep too.
    const hasSlept = Math.abs(time - this.#checkedAt) >= SLEEP_MS
    this.#checkedAt = time
    if (limit === 0) return
    for (const wallet of wallets())
      if (wallet.isUnlocked && (hasSlept || time - wallet.lastUsed >= limit)) lock(wallet)
  }

  stop(): void {
    clearInterval(this.#timer)
  }
}
