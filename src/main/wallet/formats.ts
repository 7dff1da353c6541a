// How the wallet's own values are written in the API.
import { formatAmount, formatMoney, parseAmount } from '../../shared/amount.ts'
import type { AssetLabel, Lock as ApiLock } from '../../shared/api/fields.ts'
import { isoTime } from '../../shared/time.ts'
import { isNative } from '../crypto/commitment.ts'
import { hexOf } from '../ledger/fields.ts'
import type { Lock } from '../ledger/notes.ts'

export const NATIVE = 'native'

export const assetIdText = (asset: Uint8Array) => (isNative(asset) ? NATIVE : hexOf(asset))

/** For a sentence: "1,250.5 COOP". */
export const withTicker = (units: bigint, asset: AssetLabel) =>
  formatMoney(formatAmount(units, asset.decimals), asset)

export function lockView(lock: Lock | undefined): ApiLock | null {
  if (!lock) return null
  return lock.kind === 'height' ? { height: lock.height } : { time: isoTime(lock.time) }
}

export const sumOf = (items: readonly { amount: bigint }[]) =>
  items.reduce((sum, { amount }) => sum + amount, 0n)

/** For an optional parameter. */
export const unitsOf = (text: string | undefined, { decimals }: AssetLabel, field: string) =>
  text === undefined ? undefined : parseAmount(text, decimals, { field })
