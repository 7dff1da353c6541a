import type { ScanState } from '../../shared/api/wallets.ts'
import { hasCode, toErrorData } from '../../shared/errors.ts'
import { unlessAborted } from '../../shared/unless-aborted.ts'
import { networkKeys, type NetworkKeys } from '../crypto/keys.ts'
import { hexOf } from '../ledger/fields.ts'
import { decodeEntry } from '../ledger/stream.ts'
import { type NewNote, notesOf } from '../ledger/transaction/transaction.ts'
import type { LightNode } from '../light/light-node.ts'
import { AddressBook } from './books/address-book.ts'
import { Tokens } from './books/assets.ts'
import { balanceOf } from './books/balance.ts'
import { Contacts } from './books/contacts.ts'
import { History } from './books/history/history.ts'
import { LostPayments } from './send/lost-payments.ts'
import { Notes, type OwnNote } from './books/notes.ts'
import { Outbox } from './send/outbox.ts'
import { Payer } from './send/payer.ts'
import { Payments } from './send/payments.ts'
import { Reviews } from './plan/reviews.ts'
import { Rings } from './plan/rings.ts'
import { Requests } from './books/requests.ts'
import type { ScanKey } from './scan/finding.ts'
import { Scanner } from './scan/scanner.ts'
import type { Host, Scope } from './scope.ts'
import { Stakes } from './features/staking/stakes.ts'
import { scanIncomplete, Watchers } from './waiting.ts'
import type { Wallet } from './keys/wallet.ts'

const RETRY_MS = 2000
const FEW_ENTRIES = 200
/** Changes that come closer together than this make one event. */
const EVENT_GAP_MS = 50

/** One open wallet on one network. It follows the light node for as long as it lives, locked or not. */
export class Session {
  readonly wallet: Wallet
  readonly light: LightNode
  readonly scope: Scope
  readonly notes: Notes
  readonly addresses: AddressBook
  readonly contacts: Contacts
  readonly tokens: Tokens
  readonly requests: Requests
  readonly history: History
  readonly stakes: Stakes
  readonly outbox: Outbox
  readonly payments: Payments
  readonly rings: Rings
  readonly lost: LostPayments
  readonly reviews: Reviews
  readonly payer: Payer
  /** Wakes whoever waits for the wallet to change. */
  readonly watchers: Watchers
  readonly #scanner: Scanner
  readonly #closing = new AbortController()
  readonly #keys = new Map<string, NetworkKeys>()
  readonly #unsubscribe: () => void
  readonly #announced = { scan: '', balance: '' }
  #loading: Promise<void> | undefined
  #isLoaded = false
  #running: Promise<void> = Promise.resolve()
  #queued: Promise<void> | undefined
  #retry: NodeJS.Timeout | undefined
  #announcement: NodeJS.Timeout | undefined

  constructor(wallet: Wallet, light: LightNode, host: Host) {
    const chainId = `${light.chainId}/${hexOf(light.genesisHash)}`
    const scope: Scope = {
      host,
      light,
      wallet,
      file: wallet.keystore.file,
      closing: this.#closing.signal,
      keysOf: (key) => this.keysOf(key),
      kept: (name) => wallet.keystore.collection({ name, chainId }),
      history: (name) => wallet.keystore.collection({ name, chainId, isHistory: true }),
    }
    this.wallet = wallet
    this.light = light
    this.scope = scope
    this.watchers = new Watchers(scope.closing)
    this.notes = new Notes(scope, () => new Set([...this.outbox.inputs(), ...this.payments.reserved()]))
    this.addresses = new AddressBook(scope)
    this.contacts = new Contacts(scope.kept('contacts'), host.random)
    this.tokens = new Tokens(scope)
    this.requests = new Requests(scope, this.addresses, this.tokens)
    this.history = new History(scope, this)
    this.stakes = new Stakes(scope)
    this.outbox = new Outbox(this)
    this.payments = new Payments(this)
    this.rings = new Rings(this)
    this.lost = new LostPayments(scope, this)
    this.reviews = new Reviews(this)
    this.payer = new Payer(this)
    this.#scanner = new Scanner(scope, this)
    this.#unsubscribe = light.subscribe(() => this.follow())
    this.follow()
  }

  keysOf(key: string): NetworkKeys {
    if (!this.#keys.has(key))
      this.#keys.set(key, networkKeys(this.wallet.keys.get(key).viewKey, this.light.chainId))
    return this.#keys.get(key)!
  }

  allKeys(): ScanKey[] {
    return this.wallet.keys.all().map(({ id, since }) => ({ id, since, keys: this.keysOf(id) }))
  }

  /** Resolves once the unspent notes and the stakes are in memory. The history needs neither. */
  ready(): Promise<void> {
    return (this.#loading ??= (async () => {
      await this.notes.load()
      await this.stakes.catchUp(this.#scanner.next)
      this.#isLoaded = true
    })().catch((error: unknown) => {
      this.#loading = undefined
      throw error
    }))
  }

  /** As `ready`, and waits out the scan of the last few entries, so that a figure is not needlessly incomplete. */
  async current(): Promise<this> {
    await this.ready()
    const { scanned, total } = this.scanState()
    if (scanned < total && total - scanned <= FEW_ENTRIES) await this.scan().catch(() => {})
    return this
  }

  scanState(): ScanState {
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
    const stop = this.watchers.watch(() => onProgress?.(this.scanState()))
    const catchUp = async () => {
      await this.light.sync(signal)
      do await unlessAborted(this.scan(), signal)
      while (this.#scanner.next < this.light.stream.size)
    }
    try {
      // The scan may be the first to notice a damaged cache, which then empties and has to be filled again.
      await catchUp().catch((error: unknown) =>
        hasCode(error, 'cache_damaged') ? catchUp() : Promise.reject(error),
      )
      // So may a scan in the background, which leaves this one an empty cache and no error.
      const expected = Math.max(this.#scanner.next, this.light.state().stream.size)
      if (expected > this.light.stream.size) await catchUp()
      return this.scanState()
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
    if (this.#queued || this.#closing.signal.aborted) return
    this.scan().catch((error: unknown) => {
      if (this.#closing.signal.aborted) return
      this.scope.host.log.warn({ code: toErrorData(error).code }, 'A scan failed and will be tried again')
      clearTimeout(this.#retry)
      this.#retry = setTimeout(() => this.follow(), RETRY_MS).unref()
    })
  }

  /** An own note as the ledger holds it. */
  placedNote({ entry, position }: OwnNote): NewNote {
    const [stored] = this.light.stream.read(entry, 1)
    const body = stored && decodeEntry(stored.bytes).body
    if (body?.kind !== 'transaction') throw scanIncomplete()
    return notesOf(body.transaction)[position]!
  }

  /** To be called after anything that may have changed the balance, a payment or the scan. */
  noticeChange(): void {
    this.watchers.wake()
    if (this.#closing.signal.aborted) return
    this.#announcement ??= setTimeout(() => this.#announce(), EVENT_GAP_MS).unref()
  }

  /** Stops at once. The promise resolves when no scan or payment is left running. */
  async close(): Promise<void> {
    this.#closing.abort()
    this.#unsubscribe()
    clearTimeout(this.#retry)
    clearTimeout(this.#announcement)
    await Promise.allSettled([this.#running, this.payer.settled()])
  }

  #announce(): void {
    this.#announcement = undefined
    const { host } = this.scope
    const isNew = (name: 'scan' | 'balance', value: object) =>
      this.#announced[name] !== (this.#announced[name] = JSON.stringify(value))
    try {
      const scan = this.scanState()
      if (isNew('scan', scan)) host.emit('scan', scan)
      const balance = this.#isLoaded && balanceOf(this)
      if (balance && isNew('balance', { ...balance, height: 0 })) host.emit('balance', { balance })
    } catch (error) {
      host.log.warn({ code: toErrorData(error).code }, 'A balance could not be announced')
    }
  }
}
