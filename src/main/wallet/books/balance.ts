import { formatAmount } from '../../../shared/amount.ts'
import type { Balance } from '../../../shared/api/accounts.ts'
import { isoTime } from '../../../shared/time.ts'
import { NATIVE, sumOf } from '../formats.ts'
import { skipNotice, skippedBefore } from '../scan/skipped.ts'
import { reservationOf } from '../send/reservation.ts'
import type { Session } from '../session.ts'

interface Holding {
  spendable: bigint
  pending: bigint
  locked: bigint
}

const nothing = (): Holding => ({ spendable: 0n, pending: 0n, locked: 0n })

/** By asset. A note that has been sent counts no more; what comes back from it is pending. */
function holdingsOf({ notes, outbox }: Session, account: string | undefined): Map<string, Holding> {
  const holdings = new Map([[NATIVE, nothing()]])
  const add = (item: { account: string; asset: string; amount: bigint }, part: keyof Holding) => {
    if (account !== undefined && item.account !== account) return
    if (!holdings.has(item.asset)) holdings.set(item.asset, nothing())
    holdings.get(item.asset)![part] += item.amount
  }
  const [stateOf, sent] = [notes.states(), outbox.inputs()]
  for (const note of notes.all()) {
    const state = stateOf(note)
    if (state === 'spendable') add(note, 'spendable')
    else if (state !== 'reserved') add(note, 'locked')
    else if (!sent.has(note.id)) add(note, 'pending')
  }
  for (const returning of outbox.returning()) add(returning, 'pending')
  return holdings
}

export function balanceOf(session: Session, account?: string): Balance {
  const { stakes, tokens, light } = session
  const holdings = holdingsOf(session, account)
  const { spendable, pending, locked } = holdings.get(NATIVE)!
  holdings.delete(NATIVE)
  const own = stakes.open().filter((stake) => account === undefined || stake.account === account)
  const staked = own.reduce((sum, stake) => sum + stake.staked, 0n)
  const unbonding = sumOf(own.flatMap((stake) => stake.unbondings))
  const coin = light.nativeAsset()
  const coins = (units: bigint) => formatAmount(units, coin.decimals)
  const { complete, height } = session.scanState()
  const skipped = skippedBefore(session, account)
  return {
    spendable: coins(spendable),
    pending: coins(pending),
    locked: coins(locked),
    staked: coins(staked),
    unbonding: coins(unbonding),
    total: coins(spendable + pending + locked + staked + unbonding),
    asset: coin,
    complete: complete && skipped === undefined,
    height,
    tokens: [...holdings]
      .map(([id, holding]) => {
        const asset = tokens.label(id)
        return {
          asset,
          spendable: formatAmount(holding.spendable, asset.decimals),
          pending: formatAmount(holding.pending, asset.decimals),
          locked: formatAmount(holding.locked, asset.decimals),
          unasked: !tokens.isAccepted(id),
          sharesTicker: asset.distinctTicker !== undefined,
        }
      })
      .sort((a, b) => a.asset.ticker.localeCompare(b.asset.ticker) || a.asset.id.localeCompare(b.asset.id)),
    skippedBefore: skipped === undefined ? null : isoTime(skipped),
    ...reservationOf(session, account),
    ...skipNotice(session, account),
  }
}
