// How the wallet's own values are written in the API.
import { formatAmount } from '../../shared/amount.ts'
import type { AssetLabel, Lock as ApiLock } from '../../shared/api/fields.ts'
import { isNative } from '../crypto/commitment.ts'
import { hexOf } from '../ledger/fields.ts'
import type { Lock } from '../ledger/notes.ts'

export const NATIVE = 'native'
/** A sender may lock a note for longer than a date can say. */
const LAST_TIME = Date.UTC(9999, 11, 31)

export const assetIdText = (asset: Uint8Array) => (isNative(asset) ? NATIVE : hexOf(asset))

export const isoTime = (time: number) => new Date(Math.min(time, LAST_TIME)).toISOString()

/** For a sentence. */
export const moment = (time: number) => `${isoTime(time).slice(0, 16).replace('T', ' ')} UTC`

export const withTicker = (units: bigint, { decimals, ticker }: AssetLabel) =>
  `${formatAmount(units, decimals)} ${ticker}`

export function lockView(lock: Lock | undefined): ApiLock | null {
  if (!lock) return null
  return lock.kind === 'height' ? { height: lock.height } : { time: isoTime(lock.time) }
}

export const sumOf = (items: readonly { amount: bigint }[]) =>
  items.reduce((sum, { amount }) => sum + amount, 0n)
