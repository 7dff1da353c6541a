import { formatAmount } from '../../../shared/amount.ts'
import type { Balance } from '../../../shared/api/accounts.ts'
import { isoTime } from '../../../shared/time.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { HeldFigures } from '../features/feature.ts'
import { NATIVE } from '../formats.ts'
import type { Wallet } from '../keys/wallet.ts'
import type { ScanLoop } from '../scan/scan-loop.ts'
import { skipNotice, skippedBefore } from '../scan/skipped.ts'
import type { Scope } from '../scope.ts'
import type { Outbox } from '../send/outbox.ts'
import { reservationOf } from '../send/reservation.ts'
import type { Tokens } from './assets.ts'
import type { Holdings } from './holdings.ts'
import type { Notes } from './notes.ts'

export interface BalanceParts {
  scope: Scope
  light: LightNode
  wallet: Wallet
  notes: Notes
  outbox: Outbox
  tokens: Tokens
  holdings: Pick<Holdings, 'figures'>
  scanning: Pick<ScanLoop, 'state'>
}

interface NoteSums {
  spendable: bigint
  pending: bigint
  locked: bigint
}

const nothing = (): NoteSums => ({ spendable: 0n, pending: 0n, locked: 0n })

/** By asset. A note that has been sent counts no more; what comes back from it is pending. */
function sumsOf({ notes, outbox }: BalanceParts, account: string | undefined): Map<string, NoteSums> {
  const sums = new Map([[NATIVE, nothing()]])
  const add = (item: { account: string; asset: string; amount: bigint }, part: keyof NoteSums) => {
    if (account !== undefined && item.account !== account) return
    if (!sums.has(item.asset)) sums.set(item.asset, nothing())
    sums.get(item.asset)![part] += item.amount
  }
  const [stateOf, sent] = [notes.states(), outbox.inputs()]
  for (const note of notes.all()) {
    const state = stateOf(note)
    if (state === 'spendable') add(note, 'spendable')
    else if (state !== 'reserved') add(note, 'locked')
    else if (!sent.has(note.id)) add(note, 'pending')
  }
  for (const returning of outbox.returning()) add(returning, 'pending')
  return sums
}

export function balanceOf(parts: BalanceParts, account?: string): Balance {
  const { tokens, light } = parts
  const sums = sumsOf(parts, account)
  const { spendable, pending, locked } = sums.get(NATIVE)!
  sums.delete(NATIVE)
  const held = Object.entries(parts.holdings.figures(account))
  const coin = light.nativeAsset()
  const coins = (units: bigint) => formatAmount(units, coin.decimals)
  const { complete, height } = parts.scanning.state()
  const skipped = skippedBefore(parts, account)
  return {
    spendable: coins(spendable),
    pending: coins(pending),
    locked: coins(locked),
    ...(Object.fromEntries(held.map(([name, units]) => [name, coins(units)])) as HeldFigures<string>),
    total: coins(held.reduce((sum, [, units]) => sum + units, spendable + pending + locked)),
    asset: coin,
    complete: complete && skipped === undefined,
    height,
    tokens: [...sums]
      .map(([id, sum]) => {
        const asset = tokens.label(id)
        return {
          asset,
          spendable: formatAmount(sum.spendable, asset.decimals),
          pending: formatAmount(sum.pending, asset.decimals),
          locked: formatAmount(sum.locked, asset.decimals),
          unasked: !tokens.isAccepted(id),
          sharesTicker: asset.distinctTicker !== undefined,
        }
      })
      .sort((a, b) => a.asset.ticker.localeCompare(b.asset.ticker) || a.asset.id.localeCompare(b.asset.id)),
    skippedBefore: skipped === undefined ? null : isoTime(skipped),
    ...reservationOf(parts, account),
    ...skipNotice(parts, account),
  }
}
