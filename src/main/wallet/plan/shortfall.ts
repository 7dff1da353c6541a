import { formatCount } from '../../../shared/amount.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import { SottoError } from '../../../shared/errors.ts'
import { CAUSES } from '../../../shared/sync-words.ts'
import { formatDateTime } from '../../../shared/time.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { StoredAccount } from '../books/accounts.ts'
import type { Notes, NoteState, OwnNote } from '../books/notes.ts'
import { NATIVE, sumOf, withTicker } from '../formats.ts'
import type { Wallet } from '../keys/wallet.ts'
import type { ScanLoop } from '../scan/scan-loop.ts'
import { skipNotice } from '../scan/skipped.ts'
import type { Outbox } from '../send/outbox.ts'

export interface ShortfallParts {
  light: LightNode
  wallet: Wallet
  notes: Notes
  outbox: Pick<Outbox, 'inputs' | 'returning'>
  scanning: Pick<ScanLoop, 'state'>
}

/** When all of these notes are unlocked. */
function unlocking(notes: OwnNote[]): string {
  const [height, time] = (['height', 'time'] as const).map((kind) =>
    notes.reduce((latest, { lock }) => {
      return lock?.kind === kind ? Math.max(latest, lock.kind === 'height' ? lock.height : lock.time) : latest
    }, 0),
  )
  return [height && `block ${formatCount(height)}`, time && formatDateTime(time)]
    .filter(Boolean)
    .join(' and ')
}

/** Says why an account cannot cover `need`. Money that is only out of reach is not called missing. */
export function shortfall(
  parts: ShortfallParts,
  account: StoredAccount,
  asset: AssetLabel,
  need: bigint,
): SottoError {
  const { notes, outbox } = parts
  const isRelevant = (item: { account: string; asset: string }) =>
    item.account === account.id && item.asset === asset.id
  const [stateOf, sent] = [notes.states(), outbox.inputs()]
  const own = [...notes.all()].filter((note) => isRelevant(note) && !sent.has(note.id))
  const inState = (state: NoteState) => own.filter((note) => stateOf(note) === state)
  const show = (units: bigint) => withTicker(units, asset)
  let reachable = sumOf(inState('spendable'))
  const needed = asset.id === NATIVE ? `${show(need)}, fee included` : show(need)
  const opening = `This needs ${needed}, and "${account.name}" can spend ${show(reachable)}`
  const refuse = (code: string, rest: string) =>
    new SottoError(code, `${opening}${rest}`, { field: 'amount' })

  const returning = outbox.returning().filter((item) => isRelevant(item) && !item.isStake)
  if (returning.length > 0 && (reachable += sumOf(returning)) >= need) {
    const latest = formatDateTime(Math.max(...returning.map(({ expiresAt }) => expiresAt)))
    const { cause } = parts.light.status()
    const when = cause
      ? `. ${CAUSES[cause]}, so that has to wait.`
      : `: usually within seconds, and by ${latest} at the latest.`
    return refuse(
      'funds_pending',
      ` now. ${show(sumOf(returning))} comes back when the last payment confirms${when}`,
    )
  }
  const reasons: [NoteState, string, (held: OwnNote[]) => string][] = [
    ['reserved', 'funds_reserved', () => 'is set aside for an unfinished batch. Resume or cancel it.'],
    ['frozen', 'funds_frozen', () => 'is frozen. Unfreeze it to spend it.'],
    ['locked', 'funds_locked', (held) => `is time-locked, the last of it until ${unlocking(held)}.`],
  ]
  for (const [state, code, reason] of reasons) {
    const held = inState(state)
    if (held.length > 0 && (reachable += sumOf(held)) >= need)
      return refuse(code, `. Another ${show(sumOf(held))} ${reason(held)}`)
  }
  if (!parts.scanning.state().complete)
    return refuse('scan_incomplete', ' so far. The wallet is still catching up; try again when it has.')
  const { notice = 'Lower the amount, or add funds.' } = skipNotice(parts, account.id)
  return refuse('insufficient_funds', `. ${notice}`)
}
