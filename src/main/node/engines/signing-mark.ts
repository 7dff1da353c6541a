import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'

const DIGITS = 15
/** Less than the least time between two blocks. */
const ONE_WRITE_MS = 25
/** A block is dated before it is executed and marked. */
const BLOCK_MAKING_MS = 10_000

/**
 * The highest block that a key has released, kept beside the key. If the ledger is lost or restored from an
 * old copy, this keeps the key from signing those heights again.
 */
export class SigningMark {
  readonly #path: string
  #height: number

  constructor(path: string) {
    this.#path = path
    this.#height = existsSync(path) ? Number(readFileSync(path, 'utf8')) || 0 : 0
  }

  /** Zero if the file is missing or damaged. */
  get height(): number {
    return this.#height
  }

  /** Overwrites a few bytes in place, so that a crash leaves the old height or the new. */
  set height(height: number) {
    const flag = existsSync(this.#path) ? 'r+' : 'w'
    writeFileSync(this.#path, `${height}`.padStart(DIGITS, '0'), { flag, mode: 0o600, flush: true })
    this.#height = height
  }

  /**
   * The only sign of a copy that release 0.1.0 leaves. Its mark was made with the first block and rewritten with
   * each, so one that was made after the last block, and never rewritten, was put there by something else.
   */
  wasCopied({ lastBlockTime, now }: { lastBlockTime: number; now: number }): boolean {
    const { birthtimeMs: born, mtimeMs: written } = statSync(this.#path)
    // A file from the future means that its clock is not ours, and so dates nothing.
    return written - born < ONE_WRITE_MS && born > lastBlockTime + BLOCK_MAKING_MS && born <= now
  }
}
