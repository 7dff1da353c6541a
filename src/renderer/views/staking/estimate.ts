import { formatAmount, parseAmount } from '../../../shared/amount.ts'

const MILLIONTHS = 1_000_000n

/** What a typed amount would earn in a year, rounded down. Nothing while the text is not yet an amount. */
export function yearlyEarnings(typed: string, percent: string, decimals: number): string | undefined {
  try {
    const rate = BigInt(Math.floor((Number(percent) * Number(MILLIONTHS)) / 100))
    return formatAmount((parseAmount(typed, decimals) * rate) / MILLIONTHS, decimals)
  } catch {
    return undefined
  }
}
