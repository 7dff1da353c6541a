import type { LightNode } from '../light/light-node.ts'
import { announceChanges } from './announcer.ts'
import { AddressBook } from './books/address-book.ts'
import { Tokens } from './books/assets.ts'
import { Contacts } from './books/contacts.ts'
import { History } from './books/history/history.ts'
import { Holdings } from './books/holdings.ts'
import { Notes } from './books/notes.ts'
import { Positions } from './books/positions.ts'
import { Requests } from './books/requests.ts'
import { staking } from './features/staking/feature.ts'
import { Stakes } from './features/staking/stakes.ts'
import type { Wallet } from './keys/wallet.ts'
import { Reviews } from './plan/reviews.ts'
import { Rings } from './plan/rings.ts'
import type { Books } from './scan/bookkeeping.ts'
import { ScanLoop } from './scan/scan-loop.ts'
import type { ScanWorkers } from './scan/scanner.ts'
import { type Host, type Scope, scopeOf } from './scope.ts'
import { LostPayments } from './send/lost-payments.ts'
import { Outbox } from './send/outbox.ts'
import { Payer } from './send/payer.ts'
import { Payments } from './send/payments.ts'
import { Runs } from './send/runs.ts'
import type { SigningWorkers } from './send/signing.ts'

/**
 * One open wallet on one network. It follows the light node for as long as it lives, locked or not.
 * It only wires the parts together: each names what it needs of the others, and none imports this file.
 */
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
  readonly positions: Positions
  readonly holdings: Holdings
  readonly stakes: Stakes
  readonly rings: Rings
  readonly outbox: Outbox
  readonly payments: Payments
  readonly lost: LostPayments
  readonly scanning: ScanLoop
  readonly reviews: Reviews
  readonly payer: Payer
  readonly #closing = new AbortController()

  constructor(wallet: Wallet, light: LightNode, host: Host & ScanWorkers & SigningWorkers) {
    const scope = scopeOf(wallet, light, host, this.#closing.signal)
    const runs = new Runs()
    this.wallet = wallet
    this.light = light
    this.scope = scope
    this.notes = new Notes(scope, () => new Set([...this.outbox.inputs(), ...this.payments.reserved()]))
    this.addresses = new AddressBook(scope)
    this.contacts = new Contacts(scope.kept('contacts'), host.random)
    this.tokens = new Tokens(scope)
    this.requests = new Requests(scope, this.addresses, this.tokens)
    this.history = new History(scope, this)
    this.positions = new Positions(scope)
    this.holdings = new Holdings(scope, this.positions)
    this.stakes = this.holdings.of(staking)!
    this.rings = new Rings(scope, this.notes)
    this.outbox = new Outbox(this)
    this.payments = new Payments(scope, this.outbox, runs)
    this.lost = new LostPayments(scope, this)
    this.scanning = new ScanLoop(scope, this.#books(), host)
    this.reviews = new Reviews(this)
    this.payer = new Payer(this, runs, host)
    announceChanges(this)
    this.scanning.follow()
  }

  /** Once the books are in memory, and the last few entries scanned. */
  async current(): Promise<this> {
    await this.scanning.current()
    return this
  }

  /** Stops at once. The promise resolves when no scan or payment is left running. */
  async close(): Promise<void> {
    this.#closing.abort()
    await Promise.allSettled([this.scanning.stop(), this.payer.settled()])
  }

  #books(): Books {
    const { wallet, notes, addresses, tokens, history, positions, holdings, outbox, payments, lost } = this
    const sent: Books['sent'] = {
      noteConfirmed: (finding, spent) => lost.noteConfirmed(finding, spent),
      keepLost: (rows) => lost.keep(rows),
      settle(next) {
        if (outbox.settle(next)) payments.dropFinished()
      },
    }
    return { accounts: wallet.accounts, notes, addresses, tokens, history, positions, holdings, sent }
  }
}
