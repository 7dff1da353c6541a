// What every kind of plan begins and ends with.
import { parseAmount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { LightNode } from '../../light/light-node.ts'
import { withTicker } from '../formats.ts'
import type { ScanLoop } from '../scan/scan-loop.ts'
import { scanIncomplete } from '../scan/tip.ts'
import { chooseRate, currentFees, type FeeRate, type Speed } from './fees.ts'
import { feeOf, type Plan } from './plan.ts'

/** A scan that is this near its end is waited for. */
const SHORT_SCAN = 10_000

interface PlanningParts {
  light: LightNode
  scanning: Pick<ScanLoop, 'state' | 'scan'>
}

export interface FeeOptions {
  speed: Speed
  feeMultiple?: number
  maxFee?: string
}

/** Brings the wallet up to date, has `build` plan at the chosen rate, and holds the result to the fee cap. */
export async function makePlan<Made extends Plan>(
  parts: PlanningParts,
  { maxFee, ...choice }: FeeOptions,
  signal: AbortSignal,
  build: (rate: FeeRate) => Made,
): Promise<Made> {
  const { light } = parts
  const coin = light.nativeAsset()
  const cap = maxFee === undefined ? undefined : parseAmount(maxFee, coin.decimals, { field: 'maxFee' })
  light.assertCanPay()
  const rate = chooseRate(await currentFees(light, signal), choice)
  const { scanned, total } = parts.scanning.state()
  if (total - scanned > SHORT_SCAN || scanned > light.stream.size) throw scanIncomplete()
  await unlessAborted(parts.scanning.scan(), signal)
  const plan = build(rate)
  const fee = feeOf(plan.steps)
  if (cap !== undefined && fee > cap) {
    throw new SottoError(
      'fee_above_cap',
      `The fee would be ${withTicker(fee, coin)}, above your cap of ${withTicker(cap, coin)}. Raise the cap or choose a lower speed.`,
      { field: 'maxFee' },
    )
  }
  return rate.needed > rate.multiple
    ? { ...plan, outbid: { multiple: rate.multiple, needed: rate.needed } }
    : plan
}
