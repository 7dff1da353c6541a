import { setImmediate } from 'node:timers/promises'
import type { ScanState } from '../../../shared/api/wallets.ts'
import { isoTime } from '../../../shared/time.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { cacheDamaged } from '../../light/store/cache.ts'
import type { StoredEntry, Stretch } from '../../light/store/stream-reader.ts'
import type { Row } from '../books/history/rows.ts'
import type { ScanKey } from '../keys/keyring.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Scope } from '../scope.ts'
import { type Books, clearFindings, enterFinding } from './bookkeeping.ts'
import type { Confirmed, ScanJob, Scanned } from './scan-entries.ts'
import { isAtTip } from './tip.ts'

const BATCH_ENTRIES = 1000
/** Notes entered in one write. Fewer would stall the main thread less, and wait for the disk more often. */
const NOTES_PER_WRITE = 64
/** A stretch with nothing of ours is written down this rarely. After a crash it is scanned again. */
const ENTRIES_PER_CHECKPOINT = 20_000

interface Bookmark {
  /** The first entry that is not scanned. */
  next: number
  /** The entry before it, by which another history would be noticed. Release 0.1.0 kept no time. */
  last?: { height: number; time?: number; hash: Uint8Array }
  /** Listeners have heard of all entries before this one. */
  news: number
  /** The keys and start dates that the scan was made with. */
  keys: string
}

export interface ScanWorkers {
  /** How many scans can run at once. */
  threads: number
  scan(job: ScanJob, signal: AbortSignal): Promise<Scanned>
  scanStretch(keys: ScanKey[], stretch: Stretch, signal: AbortSignal): Promise<Scanned | undefined>
}

interface Batch {
  end: number
  scanned: Promise<Scanned>
}

/** Reads the light node's verified stream in order, in workers, and enters what belongs to the wallet. */
export class Scanner {
  readonly #scope: Scope
  readonly #books: Books
  readonly #workers: ScanWorkers
  readonly #stored: Collection<Bookmark>
  #bookmark: Bookmark
  #saved: number
  #mustRestart = false
  /** What has been found is of another history than the light node's. */
  #isOnOldHistory = false

  constructor(scope: Scope, books: Books, workers: ScanWorkers) {
    this.#scope = scope
    this.#books = books
    this.#workers = workers
    this.#stored = scope.history('scan')
    this.#bookmark = this.#stored.get('bookmark') ?? { next: 0, news: 0, keys: '' }
    this.#saved = this.#bookmark.next
  }

  /** How many entries have been scanned. */
  get next(): number {
    return this.#isOutdated() ? 0 : this.#bookmark.next
  }

  state(): ScanState {
    const { light, wallet } = this.#scope
    const { progress } = light.status()
    const [next, size] = [this.next, light.stream.size]
    const complete = isAtTip(light, next) && !this.#isOnOldHistory
    const dates = wallet.keys.all().flatMap(({ since }) => since ?? [])
    return {
      complete,
      height: complete ? light.tip().height : next === 0 ? 0 : (this.#bookmark.last?.height ?? 0),
      scanned: next,
      total: Math.max(next, size, progress?.total ?? 0),
      since: dates.length > 0 ? isoTime(Math.max(...dates)) : null,
    }
  }

  restart(): void {
    this.#mustRestart = true
  }

  /** Scans all that the light node has. One pass runs at a time. */
  async pass(): Promise<void> {
    const { light } = this.#scope
    this.#isOnOldHistory = this.#isOnAnotherHistory()
    if (this.#isOnOldHistory && !(await this.#changeHistory())) return
    // What fills a shorter stream may turn out to be another history, and only the old findings can name what it lacks.
    const isShort = () => this.#bookmark.next > light.stream.size
    if (this.#isOutdated() && !(isShort() && light.status().blockTime === null)) this.#startOver()
    if (isShort()) return this.#scope.watchers.wake()
    const keys = this.#scope.keyring.all()
    const start = Math.max(this.#bookmark.next, this.#firstWanted(keys))
    await this.#books.holdings.replay.catchUp(start)
    if (start > this.#bookmark.next) this.#enter([], start)

    const batches: Batch[] = []
    for (let unread = start; !this.#isOutdated();) {
      while (batches.length <= this.#workers.threads && unread < light.stream.size) {
        const end = Math.min(light.stream.size, unread + BATCH_ENTRIES)
        const scanned = this.#scan(keys, unread, end)
        // A batch is abandoned if one before it fails.
        scanned.catch(() => {})
        batches.push({ end, scanned })
        unread = end
      }
      const batch = batches.shift()
      if (!batch) return this.#enter([], unread)
      await this.#enterBatch(await this.#complete(keys, batch), batch.end)
    }
    return this.pass()
  }

  #keysNow(): string {
    return JSON.stringify(this.#scope.wallet.keys.all().map(({ id, since }) => [id, since]))
  }

  #isOutdated(): boolean {
    return this.#mustRestart || this.#bookmark.keys !== this.#keysNow()
  }

  /** A shorter stream is a cache being refilled, unless a fault proof cut it back or it is whole and later. */
  #isOnAnotherHistory(): boolean {
    const { light } = this.#scope
    const { next, last } = this.#bookmark
    if (!last) return false
    if (next <= light.stream.size) return !sameBytes(this.#mark(next)!.hash, last.hash)
    const { alarm, blockTime } = light.status()
    if (alarm?.kind === 'fraud') return last.height >= alarm.height
    if (blockTime === null) return false
    const tip = light.tip()
    return (
      tip.height >= last.height ||
      (last.time === undefined ? light.secondHistory.hasAccepted : tip.time > last.time)
    )
  }

  /** Starts over, and names what is lost. False until the new history is whole, since only then is that known. */
  async #changeHistory(): Promise<boolean> {
    const { light } = this.#scope
    const { alarm, blockTime } = light.status()
    if (alarm?.kind === 'fraud') {
      this.#startOver()
      return true
    }
    if (blockTime === null) return false
    const lost = await this.#books.history.rows.lackedBy(light.stream)
    // The cache was emptied meanwhile.
    if (light.status().blockTime === null) return false
    const { news, last } = this.#bookmark
    const parted = last?.time ?? lost.at(-1)?.time ?? Infinity
    this.#startOver(lost, Math.min(news, light.stream.indexAtTime(parted + 1)))
    return true
  }

  #mark(next: number): Bookmark['last'] {
    const [entry] = next > 0 ? this.#scope.light.stream.read(next - 1, 1) : []
    return entry && { height: entry.height, time: entry.time, hash: sha256(entry.bytes) }
  }

  #firstWanted(keys: ScanKey[]): number {
    const { stream } = this.#scope.light
    if (keys.some(({ since }) => since === null)) return 0
    return Math.min(stream.size, stream.indexAtTime(Math.min(...keys.map(({ since }) => since!))))
  }

  #startOver(lost: Row[] = [], news = this.#bookmark.news): void {
    const bookmark = { next: 0, news, keys: this.#keysNow() }
    this.#scope.file.write(() => {
      clearFindings(this.#books)
      this.#books.sent.keepLost(lost)
      this.#stored.put('bookmark', bookmark)
    })
    this.#books.holdings.reset()
    this.#bookmark = bookmark
    this.#saved = 0
    this.#mustRestart = this.#isOnOldHistory = false
    this.#scope.watchers.wake()
  }

  async #scan(keys: ScanKey[], start: number, end: number): Promise<Scanned> {
    const { light, closing } = this.#scope
    const scanned = await this.#workers.scanStretch(keys, { path: light.stream.path, start, end }, closing)
    // Reading here finds out whether the cache is damaged, and has it fetched again if so.
    return scanned ?? this.#workers.scan({ keys, entries: this.#read(start, end) }, closing)
  }

  #read(start: number, end: number): StoredEntry[] {
    const entries: StoredEntry[] = []
    for (let next = start; next < end; next = start + entries.length) {
      const some = this.#scope.light.stream.read(next, end - next)
      if (some.length === 0) throw cacheDamaged()
      entries.push(...some)
    }
    return entries
  }

  /** Adds the transactions that spent our notes and paid us nothing. */
  async #complete(keys: ScanKey[], batch: Batch): Promise<Confirmed[]> {
    const { findings, spends } = await batch.scanned
    const fresh = new Set(findings.flatMap(({ incoming }) => incoming.map(({ keyImage }) => keyImage)))
    const isOurs = (image: string) => fresh.has(image) || this.#books.notes.find(image) !== undefined
    const missed = new Set(spends.filter(({ keyImage }) => isOurs(keyImage)).map(({ entry }) => entry))
    if (missed.size === 0) return findings
    const entries = [...missed].flatMap((index) => this.#read(index, index + 1))
    const more = await this.#workers.scan({ keys, entries, isThorough: true }, this.#scope.closing)
    return [...findings, ...more.findings].sort((a, b) => a.entry - b.entry)
  }

  async #enterBatch(findings: Confirmed[], end: number): Promise<void> {
    let [part, weight] = [[] as Confirmed[], 0]
    for (const finding of findings) {
      if (weight >= NOTES_PER_WRITE) {
        this.#enter(part, finding.entry)
        ;[part, weight] = [[], 0]
        await setImmediate()
      }
      part.push(finding)
      weight += finding.incoming.length + finding.keyImages.length
    }
    this.#enter(part, end)
  }

  /** One atomic step: the findings, the payments that they settle, and the bookmark. */
  #enter(findings: Confirmed[], next: number): void {
    const { file, light } = this.#scope
    const { news, keys, last, next: before } = this.#bookmark
    if (next > light.stream.size && next === before) return
    const mark = next === before ? last : this.#mark(next)
    // The cache was emptied while this stretch was scanned.
    if (next > before && !mark) throw cacheDamaged()
    const bookmark = { next, news: Math.max(news, next), keys, last: mark }
    const isDue = next === light.stream.size || next - this.#saved >= ENTRIES_PER_CHECKPOINT
    const mustSave = findings.length > 0 || (isDue && next > this.#saved)
    this.#books.holdings.replay.advance(next, news)
    file.write(() => {
      file.afterCommit(() => (this.#bookmark = bookmark))
      for (const finding of findings) enterFinding(this.#books, finding, finding.entry >= news)
      this.#books.sent.settle(next)
      if (mustSave) this.#stored.put('bookmark', bookmark)
    })
    if (mustSave) this.#saved = next
    this.#scope.watchers.wake()
  }
}
