// From a transaction to the rows of a history. The rows are read off the notes that came and went, and not
// off the sender's record, so for each account and asset their amounts less their fees are the balance.
import type { HistoryRow, TransactionStatus } from '../../../../shared/api/history.ts'
import { isPositionAction } from '../../../ledger/actions.ts'
import { hexOf } from '../../../ledger/fields.ts'
import type { Lock } from '../../../ledger/notes.ts'
import { handlerOf, rowKindOf } from '../../features/table.ts'
import { NATIVE } from '../../formats.ts'
import { CHANGE_INDEX, type Finding, type Incoming } from '../../scan/finding.ts'
import { accountId } from '../accounts.ts'
import type { Notes, OwnNote } from '../notes.ts'
import type { Positions } from '../positions.ts'

export interface Recipient {
  address: string
  amount: bigint
  memo: string
  lock?: Lock
}

export interface Row {
  id: string
  transaction: string
  kind: HistoryRow['kind']
  status: TransactionStatus
  account: string
  asset: string
  amount: bigint
  fee: bigint
  /** For money that came in: the own address that was paid, its index, the memo and the lock. */
  receipt?: Omit<Recipient, 'amount'> & { index: number }
  recipients: Recipient[]
  height: number | null
  time: number
}

/** What the wallet put into a transaction. With neither part, someone else sent it. */
interface Involvement {
  spent: OwnNote[]
  /** The account of the own position that it acts on. */
  holder: string | undefined
}

type Standing = Pick<Row, 'status' | 'height' | 'time'>

export const accountOf = ({ key, accountNumber }: Incoming) => accountId(key, accountNumber)

export function involvementIn(
  { notes, positions }: { notes: Pick<Notes, 'find'>; positions: Pick<Positions, 'find'> },
  { keyImages, action }: Finding,
): Involvement {
  return {
    spent: keyImages.flatMap((image) => notes.find(image) ?? []),
    holder: isPositionAction(action) ? positions.find(hexOf(action.position))?.account : undefined,
  }
}

function kindOf({ action, outgoing, incoming }: Finding, amount: bigint): Row['kind'] {
  if (action) return rowKindOf(action)
  const staysInside = outgoing.every(({ position }) => incoming.some((own) => own.position === position))
  return staysInside && (outgoing.length > 0 || amount >= 0n) ? 'transfer' : 'sent'
}

function receiptRow(finding: Finding, note: Incoming, kind: Row['kind'], standing: Standing): Row {
  const { address, index, memo, lock, asset, amount, position } = note
  return {
    id: `${finding.id}-${position}`,
    transaction: finding.id,
    kind,
    account: accountOf(note),
    asset,
    amount,
    fee: 0n,
    receipt: { address, index, memo, lock },
    recipients: [],
    ...standing,
  }
}

/** What each account gained or lost in each asset through its inputs and change, tokens first. */
function movements(spent: OwnNote[], change: Incoming[], payer: string, fee: bigint) {
  const moved = new Map<string, { account: string; asset: string; amount: bigint }>()
  const move = (account: string, asset: string, amount: bigint) => {
    const key = `${account}/${asset}`
    moved.set(key, { account, asset, amount: (moved.get(key)?.amount ?? 0n) + amount })
  }
  move(payer, NATIVE, fee)
  for (const note of spent) move(note.account, note.asset, -note.amount)
  for (const note of change) move(accountOf(note), note.asset, note.amount)
  const rank = ({ asset }: { asset: string }) => Number(asset === NATIVE)
  return [...moved.values()].sort((a, b) => rank(a) - rank(b))
}

export function rowsOf(finding: Finding, { spent, holder }: Involvement, standing: Standing): Row[] {
  const { id, action, incoming, outgoing } = finding
  const change = incoming.filter(({ index }) => index === CHANGE_INDEX)
  const payer = spent[0]?.account ?? (holder && (change[0] ? accountOf(change[0]) : holder))
  if (payer === undefined) {
    const kind = action && handlerOf(action).isGenesisOnly ? rowKindOf(action) : 'received'
    return incoming
      .filter(({ amount, memo }) => amount > 0n || memo !== '')
      .map((note) => receiptRow(finding, note, kind, standing))
  }

  // A fee that a position pays touches no note. An export shows it among its feature's figures.
  const fee = finding.nativeOutputs > 0 ? finding.fee : 0n
  const moved = movements(spent, change, payer, fee).filter(({ amount }, i) => i === 0 || amount !== 0n)
  const sending = moved.map((movement, i): Row => ({
    id: i === 0 ? id : `${id}-part${i}`,
    transaction: id,
    kind: kindOf(finding, movement.amount),
    ...movement,
    fee: i === 0 ? fee : 0n,
    recipients: outgoing
      .filter(({ asset }) => asset === movement.asset)
      .map(({ address, amount, memo, lock }) => ({ address, amount, memo, lock })),
    ...standing,
  }))
  const receipts = incoming.filter(({ index }) => index !== CHANGE_INDEX)
  return [...sending, ...receipts.map((note) => receiptRow(finding, note, 'transfer', standing))]
}
