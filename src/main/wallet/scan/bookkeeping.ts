import { isPositionAction } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import { NATIVE } from '../formats.ts'
import { accountOf, type Involvement, rowsOf } from '../books/history/rows.ts'
import type { Session } from '../session.ts'
import { CHANGE_INDEX, type Finding, type Incoming } from './finding.ts'
import type { Confirmed } from './scan-entries.ts'

export function involvementIn({ notes, stakes }: Session, { keyImages, action }: Finding): Involvement {
  return {
    spent: keyImages.flatMap((image) => notes.find(image) ?? []),
    staker: isPositionAction(action) ? stakes.find(hexOf(action.position))?.account : undefined,
  }
}

function credit(session: Session, finding: Confirmed, note: Incoming): void {
  const { keyImage: id, asset, amount, memo, lock, position } = note
  const { entry, height, time, firstNote, nativeOutputs } = finding
  const account = accountOf(note)
  session.wallet.accounts.discover(note.key, note.accountNumber)
  if (asset !== NATIVE) session.tokens.remember(finding.issued ?? session.tokens.label(asset))
  if (note.index !== CHANGE_INDEX) session.addresses.credit(account, note)
  if (amount === 0n) return
  const poolIndex =
    position < nativeOutputs ? firstNote.native + position : firstNote.token + position - nativeOutputs
  session.notes.add({ id, account, asset, amount, memo, lock, height, time, entry, position, poolIndex })
}

/** Enters one confirmed transaction into the wallet's notes, accounts and history. Runs within a write. */
export function enterFinding(session: Session, finding: Confirmed, isNews: boolean): void {
  const { action, issued, height, time } = finding
  const involvement = involvementIn(session, finding)
  const payer = involvement.spent[0]?.account
  session.lost.noteConfirmed(finding, involvement.spent)
  for (const note of involvement.spent) session.notes.remove(note)
  for (const note of finding.incoming) credit(session, finding, note)
  if (payer && issued) session.tokens.accept(issued)
  if (payer && isPositionAction(action) && action.sequence === 0)
    session.stakes.setFunder(action.position, payer)
  for (const row of rowsOf(finding, involvement, { status: 'confirmed', height, time })) {
    session.history.add(row, isNews)
  }
}

/** Forgets all that the scan has found. Runs within a write. */
export function clearFindings({ notes, addresses, history }: Session): void {
  notes.clear()
  addresses.clearReceipts()
  history.rows.confirmed.clear()
}
