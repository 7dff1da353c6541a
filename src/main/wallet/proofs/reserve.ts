import { parsePositiveAmount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { scanNotes } from '../../crypto/scan.ts'
import { MAX_RESERVE_NOTES, type ReserveRequest } from '../../verifier/kinds/reserve.ts'
import { slots } from '../../ledger/records.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Tokens } from '../books/assets.ts'
import type { Notes, OwnNote } from '../books/notes.ts'
import { withTicker } from '../formats.ts'
import type { Authority, Wallet } from '../keys/wallet.ts'
import type { ScanLoop } from '../scan/scan-loop.ts'
import type { Scope } from '../scope.ts'
import { anchorFor, entryOfAsset } from './anchoring.ts'

interface ReserveParts {
  scope: Scope
  light: LightNode
  wallet: Wallet
  notes: Notes
  tokens: Pick<Tokens, 'label'>
  scanning: Pick<ScanLoop, 'sync'>
}

interface Wanted extends Authority {
  amount: string
  challenge: string
  asset?: string | undefined
  account?: string | undefined
}

/** As few as will do, since each one is revealed. Nothing if they do not suffice. */
function cover(notes: OwnNote[], amount: bigint): OwnNote[] | undefined {
  const largestFirst = notes.toSorted((a, b) => Number(b.amount - a.amount))
  let missing = amount
  const last = largestFirst.findIndex((note) => (missing -= note.amount) <= 0n)
  // In the ledger's order, which does not tell which is the largest.
  return last < 0 ? undefined : largestFirst.slice(0, last + 1).sort((a, b) => a.poolIndex - b.poolIndex)
}

/** Gathers what `proveReserve` needs. Without an account it draws on all those of the first key entry. */
export async function prepareReserve(
  parts: ReserveParts,
  wanted: Wanted,
  signal: AbortSignal,
): Promise<ReserveRequest> {
  const { light, wallet } = parts
  const { id: accountId, key } = wallet.accounts.get(wanted.account)
  const spendKey = await wallet.spendKey(key, wanted)
  await parts.scanning.sync(signal)
  const label = parts.tokens.label(wanted.asset)
  const amount = parsePositiveAmount(wanted.amount, label.decimals)
  const isChosen = (account: string) =>
    wanted.account === undefined ? wallet.accounts.get(account).key === key : account === accountId
  const stateOf = parts.notes.states()
  const held = [...parts.notes.all()].filter(
    (note) =>
      note.asset === label.id && isChosen(note.account) && ['spendable', 'frozen'].includes(stateOf(note)),
  )
  const chosen = cover(held, amount)
  if (!chosen) {
    const message = `Less than ${withTicker(amount, label)} is unlocked and unspent here. Choose a smaller amount.`
    throw new SottoError('insufficient_funds', message, { field: 'amount' })
  }
  if (chosen.length > MAX_RESERVE_NOTES) {
    const message = `This takes ${chosen.length} notes, and a proof holds ${MAX_RESERVE_NOTES}. Merge some first.`
    throw new SottoError('too_many_notes', message, { field: 'amount' })
  }
  const secrets = scanNotes(
    parts.scope.keyring.of(key),
    chosen.map((note) => parts.notes.placed(note)),
  )
  const notes = chosen.map(({ entry, position }, i) => ({ ...secrets[i]!, entry, position }))
  const { asset } = notes[0]!
  const asset_entry = await entryOfAsset(light, asset, signal)
  const entries = [...notes.map(({ entry }) => entry), ...(asset_entry === null ? [] : [asset_entry])]
  const keys = notes.map(({ keyImage }) => slots.keyImage(keyImage).key)
  const anchor = await anchorFor(light, { entries, keys }, signal)
  if (notes.some(({ keyImage }) => light.stream.findSpend(keyImage))) {
    throw new SottoError('notes_changed', 'One of the notes was spent just now. Make the proof again.')
  }
  return { amount, asset, asset_entry, challenge: wanted.challenge, anchor, notes, spendKey }
}
