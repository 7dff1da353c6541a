import type { LightNode } from '../../light/light-node.ts'

export type Speed = 'low' | 'normal' | 'priority'

/**
 * The only rates that a wallet pays, as multiples of the proven minimum. A provider's estimate picks among
 * them, so it can neither overcharge a wallet nor mark its transactions with a rate of their own.
 */
const MULTIPLES = [1, 2, 4, 8] as const
const HINT_TIMEOUT_MS = 1500
const NEXT_BLOCK_SECONDS = 2
/** What is expected for each step by which a rate falls short of the estimate. */
const SECONDS_PER_STEP = 30

interface FeeChoice {
  multiple: number
  /** Units for each 1,000 bytes. */
  rate: bigint
  waitSeconds: number
}

export function feeChoices(minimum: bigint, hint = minimum): Record<Speed, FeeChoice> {
  const enough = MULTIPLES.findIndex((multiple) => BigInt(multiple) * minimum >= hint)
  const needed = enough < 0 ? MULTIPLES.length : enough
  const at = (step: number): FeeChoice => ({
    multiple: MULTIPLES[step]!,
    rate: BigInt(MULTIPLES[step]!) * minimum,
    waitSeconds: NEXT_BLOCK_SECONDS + Math.max(0, needed - step) * SECONDS_PER_STEP,
  })
  const normal = Math.min(needed, MULTIPLES.length - 2)
  return { low: at(0), normal: at(normal), priority: at(normal + 1) }
}

/** With no estimate in time, the network is taken to be idle. */
export async function currentFees(light: LightNode, signal: AbortSignal): Promise<Record<Speed, FeeChoice>> {
  const hint = await light
    .feeHint(AbortSignal.any([signal, AbortSignal.timeout(HINT_TIMEOUT_MS)]))
    .catch(() => undefined)
  signal.throwIfAborted()
  return feeChoices(light.parameters().minimumFeeRate, hint)
}
