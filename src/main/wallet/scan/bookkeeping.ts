import { isPositionAction } from '../../ledger/actions.ts'
import type { Accounts } from '../books/accounts.ts'
import type { AddressBook } from '../books/address-book.ts'
import type { Tokens } from '../books/assets.ts'
import type { History } from '../books/history/history.ts'
import { accountOf, involvementIn, type Row, rowsOf } from '../books/history/rows.ts'
import type { Holdings } from '../books/holdings.ts'
import type { Notes, OwnNote } from '../books/notes.ts'
import type { Positions } from '../books/positions.ts'
import { NATIVE } from '../formats.ts'
import { CHANGE_INDEX, type Incoming } from './finding.ts'
import type { Confirmed } from './scan-entries.ts'

/** What the scan tells the side of the wallet that sends. Each is called within the scan's write. */
interface SentPayments {
  /** For each transaction that is entered, before its notes are. */
  noteConfirmed(finding: Confirmed, spent: OwnNote[]): void
  /** For the rows that another history lacks, once the findings are cleared. */
  keepLost(rows: Row[]): void
  /** Once the entries before `next` are entered. */
  settle(next: number): void
}

/** What the scan writes to. */
export interface Books {
  accounts: Accounts
  notes: Notes
  addresses: AddressBook
  tokens: Tokens
  history: History
  positions: Positions
  holdings: Holdings
  sent: SentPayments
}

function credit(books: Books, finding: Confirmed, note: Incoming): void {
  const { keyImage: id, asset, amount, memo, lock, position } = note
  const { entry, height, time, firstNote, nativeOutputs } = finding
  const account = accountOf(note)
  books.accounts.discover(note.key, note.accountNumber)
  if (asset !== NATIVE) books.tokens.remember(finding.issued ?? books.tokens.label(asset))
  if (note.index !== CHANGE_INDEX) books.addresses.credit(account, note)
  if (amount === 0n) return
  const poolIndex =
    position < nativeOutputs ? firstNote.native + position : firstNote.token + position - nativeOutputs
  books.notes.add({ id, account, asset, amount, memo, lock, height, time, entry, position, poolIndex })
}

/** Enters one confirmed transaction into the wallet's notes, accounts and history. Runs within a write. */
export function enterFinding(books: Books, finding: Confirmed, isNews: boolean): void {
  const { action, issued, height, time } = finding
  const involvement = involvementIn(books, finding)
  const payer = involvement.spent[0]?.account
  books.sent.noteConfirmed(finding, involvement.spent)
  for (const note of involvement.spent) books.notes.remove(note)
  for (const note of finding.incoming) credit(books, finding, note)
  if (payer && issued) books.tokens.accept(issued)
  if (payer && isPositionAction(action) && action.sequence === 0)
    books.positions.setFunder(action.position, payer)
  for (const row of rowsOf(finding, involvement, { status: 'confirmed', height, time })) {
    books.history.add(row, isNews)
  }
}

/** Forgets all that the scan has found. Runs within a write. */
export function clearFindings({ notes, addresses, history }: Books): void {
  notes.clear()
  addresses.clearReceipts()
  history.rows.confirmed.clear()
}
