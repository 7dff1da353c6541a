import { MAX_FEE_MULTIPLE } from '../../../shared/api/payments.ts'
import type { Action } from '../../ledger/actions.ts'
import { feeFor, weightOf } from '../../ledger/fees.ts'
import { nextRules } from '../../ledger/rules-versions.ts'
import { readsFor } from '../../ledger/transaction/rules.ts'
import type { LightNode } from '../../light/light-node.ts'

export type Speed = 'low' | 'normal' | 'priority'

/**
 * A wallet pays the proven minimum rate times a power of two, so no provider can mark its transactions with a rate
 * of their own. A provider's estimate takes it no higher than this; only its user does.
 */
const MAX_UNASKED_MULTIPLE = 8
const HINT_TIMEOUT_MS = 1500
const NEXT_BLOCK_SECONDS = 2
/** What is expected for each doubling by which a rate falls short of the estimate. */
const SECONDS_PER_STEP = 30

/** What the network asks just now. */
export interface FeeMarket {
  /** Units for each 1,000 bytes. */
  minimum: bigint
  /** The least multiple that meets a provider's estimate. Above 1, blocks are full. */
  needed: number
  rules: number
}

export interface FeeRate extends FeeMarket {
  multiple: number
  /** Whether it competes for room, and so pays for a transaction's weight instead of its size. */
  isBid: boolean
}

export function neededMultiple(minimum: bigint, hint: bigint): number {
  let multiple = 1
  while (multiple < MAX_FEE_MULTIPLE && BigInt(multiple) * minimum < hint) multiple *= 2
  return multiple
}

/** With no estimate in time, the network is taken to be idle. */
export async function currentFees(light: LightNode, signal: AbortSignal): Promise<FeeMarket> {
  const hint = await light
    .feeHint(AbortSignal.any([signal, AbortSignal.timeout(HINT_TIMEOUT_MS)]))
    .catch(() => undefined)
  signal.throwIfAborted()
  const minimum = light.parameters().minimumFeeRate
  return { minimum, needed: neededMultiple(minimum, hint ?? minimum), rules: nextRules(light.state().reader) }
}

/** `feeMultiple` is the user's consent to that multiple, and goes before the speed. */
export function chooseRate(
  market: FeeMarket,
  { speed, feeMultiple }: { speed: Speed; feeMultiple?: number },
): FeeRate {
  const normal = Math.min(market.needed, MAX_UNASKED_MULTIPLE / 2)
  const multiple = feeMultiple ?? { low: 1, normal, priority: 2 * normal }[speed]
  return { ...market, multiple, isBid: multiple > 1 && (market.needed > 1 || feeMultiple !== undefined) }
}

export const waitSeconds = ({ needed, multiple }: FeeRate) =>
  NEXT_BLOCK_SECONDS + Math.max(0, Math.log2(needed / multiple)) * SECONDS_PER_STEP

export interface Bulk {
  size: number
  /** Of both bundles. */
  inputs: number
  action?: Action | undefined
}

export function feeAt({ minimum, multiple, isBid, rules }: FeeRate, { size, inputs, action }: Bulk): bigint {
  return feeFor(isBid ? weightOf(size, readsFor(inputs, action, rules)) : size, BigInt(multiple) * minimum)
}
