import type { ScanState } from '../../../shared/api/wallets.ts'
import { hasCode, toErrorData } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { Scope } from '../scope.ts'
import type { Books } from './bookkeeping.ts'
import { Scanner, type ScanWorkers } from './scanner.ts'

const RETRY_MS = 2000
const FEW_ENTRIES = 200

/** Decides when the scanner runs: after each change in the light node, on request, and one pass at a time. */
export class ScanLoop {
  readonly #scope: Scope
  readonly #books: Pick<Books, 'notes' | 'holdings'>
  readonly #scanner: Scanner
  readonly #unsubscribe: () => void
  #loading: Promise<void> | undefined
  #isLoaded = false
  #running: Promise<void> = Promise.resolve()
  #queued: Promise<void> | undefined
  #retry: NodeJS.Timeout | undefined

  constructor(scope: Scope, books: Books, workers: ScanWorkers) {
    this.#scope = scope
    this.#books = books
    this.#scanner = new Scanner(scope, books, workers)
    this.#unsubscribe = scope.light.subscribe(() => this.follow())
  }

  /** Whether `ready` has resolved. */
  get isLoaded(): boolean {
    return this.#isLoaded
  }

  /** Resolves once the unspent notes and the holdings are in memory. The history needs neither. */
  ready(): Promise<void> {
    return (this.#loading ??= (async () => {
      await this.#books.notes.load()
      await this.#books.holdings.replay.catchUp(this.#scanner.next)
      this.#isLoaded = true
    })().catch((error: unknown) => {
      this.#loading = undefined
      throw error
    }))
  }

  /** As `ready`, and waits out the scan of the last few entries, so that a figure is not needlessly incomplete. */
  async current(): Promise<void> {
    await this.ready()
    const { scanned, total } = this.state()
    if (scanned < total && total - scanned <= FEW_ENTRIES) await this.scan().catch(() => {})
  }

  state(): ScanState {
    return this.#scanner.state()
  }

  /** Scans what the light node has now, and asks no provider. */
  scan(): Promise<void> {
    return (this.#queued ??= this.#running =
      this.#running
        .catch(() => {})
        .then(async () => {
          this.#queued = undefined
          await this.ready()
          await this.#scanner.pass()
        }))
  }

  /** Waits until all that the network has now is verified and scanned. */
  async sync(signal: AbortSignal, onProgress?: (state: ScanState) => void): Promise<ScanState> {
    const stop = this.#scope.watchers.watch(() => onProgress?.(this.state()))
    const catchUp = async () => {
      await this.#scope.light.sync(signal)
      do await unlessAborted(this.scan(), signal)
      while (this.#scanner.next < this.#scope.light.stream.size)
    }
    try {
      // The scan may be the first to notice a damaged cache, which then empties and has to be filled again.
      await catchUp().catch((error: unknown) =>
        hasCode(error, 'cache_damaged') ? catchUp() : Promise.reject(error),
      )
      // So may a scan in the background, which leaves this one an empty cache and no error.
      const expected = Math.max(this.#scanner.next, this.#scope.light.state().stream.size)
      if (expected > this.#scope.light.stream.size) await catchUp()
      return this.state()
    } finally {
      stop()
    }
  }

  rescan(): void {
    this.#scanner.restart()
    this.follow()
  }

  /** Scans in the background, and tries again by itself after a fault such as a full disk. */
  follow(): void {
    if (this.#queued || this.#scope.closing.aborted) return
    this.scan().catch((error: unknown) => {
      if (this.#scope.closing.aborted) return
      this.#scope.host.log.warn({ code: toErrorData(error).code }, 'A scan failed and will be tried again')
      clearTimeout(this.#retry)
      this.#retry = setTimeout(() => this.follow(), RETRY_MS).unref()
    })
  }

  /** For a session that is closing. Settles when the pass under way has ended. */
  stop(): Promise<void> {
    this.#unsubscribe()
    clearTimeout(this.#retry)
    return this.#running
  }
}
