// What a ledger feature tells the rest of the wallet, which names no action and no kind of stream entry.
import type { Balance } from '../../../shared/api/accounts.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { HistoryRow } from '../../../shared/api/history.ts'
import type { Action, ActionKind, ActionOf } from '../../ledger/actions.ts'
import type { Moment } from '../../ledger/moment.ts'
import type { Entry } from '../../ledger/stream.ts'
import type { Range } from '../books/history/range.ts'
import type { Positions } from '../books/positions.ts'
import type { Scope } from '../scope.ts'

export type RowKind = HistoryRow['kind']

/** What the sentence of a review is written from. */
interface Summary<Held> {
  /** The plan's amount, with its ticker. */
  total: string
  coin: AssetLabel
  transactions: number
  /** Unset on an offline computer, which has no ledger. */
  held: Held | undefined
}

interface NewToken extends Pick<AssetLabel, 'name' | 'ticker' | 'decimals'> {
  supply: bigint
}

/** All that the wallet knows about one kind of action, but for how to plan it. */
export interface ActionHandler<Of extends Action = Action, Held = unknown> {
  /** The kind of its rows in the history. */
  row: RowKind
  /** One sentence for the review. An offline wallet writes it too, so it rests on what is signed. */
  summary(action: Of, summary: Summary<Held>): string
  /** Further sentences for an offline review: signed facts that the online computer could misname. */
  details?(action: Of): string[]
  /** What it moves, if it says so itself. */
  amount?(action: Of): bigint | undefined
  /** What it moves otherwise, as the holding stands. `fee` is what the position pays. */
  impliedAmount?(action: Of, held: Held, fee: bigint): bigint
  /** The token that it creates, whose whole supply is the sender's. */
  creates?(action: Of): NewToken
  /**
   * Which way its amount of the coin goes. A deposit into a position counts as pending until it confirms.
   * What a collection brings into notes counts in the holding until then.
   */
  flow?: 'deposit' | 'collection'
  /** Whether its summary also covers `other`, a later action of the same kind in one plan. Never, if unset. */
  covers?(action: Of, other: Of): boolean
  /** No wallet signs it, and what it pays has rows of this action's kind. */
  isGenesisOnly?: true
}

/** Is shown each public entry of the stream in order. Listeners have yet to hear of one that is news. */
export interface EntryReader {
  read(entry: Entry, isNews: boolean): void
}

/** The fields of a balance that count what is held outside notes. */
export type HeldFigures<Amount = bigint> = Record<Extract<keyof Balance, 'staked' | 'unbonding'>, Amount>

/** What a wallet owns in one feature. It lives in memory, and is read again from the stream at each opening. */
export interface Holding extends EntryReader {
  /** Forgets every entry. */
  reset(): void
  /** Its part of the balance in the coin, of one account or of all. */
  figures(account: string | undefined): Partial<HeldFigures>
}

/** A change in what a position is worth in the coin. */
export interface JournalEvent extends Moment {
  kind: RowKind
  /** Names an event that the ledger caused by itself, in place of its kind. */
  cause?: string
  position: string
  transaction?: string
  change: bigint
  /** By column. */
  figures: Partial<Record<string, bigint>>
  labels: Record<string, string>
}

export interface Journal extends EntryReader {
  /** Oldest first. */
  events(): JournalEvent[]
}

export interface JournalSource {
  scope: Scope
  positions: Positions
  range: Range
  rowKindOf(action: Action): RowKind
}

/** A feature's lines in a statement, and its columns in an export: figures, then balance, then labels. */
interface StatementSection {
  figures: string[]
  /** The running sum of its events' changes. */
  balance: string
  labels: string[]
  journal(source: JournalSource): Journal
}

export interface WalletFeature<Kind extends ActionKind = never, Held extends Holding = Holding> {
  actions: { [Each in Kind]: ActionHandler<ActionOf<Each>, Held> }
  /** What an offline review calls the position that signs its actions. */
  positionNoun?: string
  holding?(scope: Scope, positions: Positions): Held
  statement?: StatementSection
}
