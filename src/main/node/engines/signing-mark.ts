import { existsSync, readFileSync, writeFileSync } from 'node:fs'

const DIGITS = 15

/**
 * The highest block that a key has released, kept beside the key. If the ledger is lost or restored from an
 * old copy, this keeps the key from signing those heights again.
 */
export class SigningMark {
  readonly #path: string

  constructor(path: string) {
    this.#path = path
  }

  get height(): number {
    return existsSync(this.#path) ? Number(readFileSync(this.#path, 'utf8')) : 0
  }

  /** Overwrites a few bytes in place, so that a crash leaves the old height or the new. */
  set height(height: number) {
    const flag = existsSync(this.#path) ? 'r+' : 'w'
    writeFileSync(this.#path, `${height}`.padStart(DIGITS, '0'), { flag, mode: 0o600, flush: true })
  }
}
