import {
  MAX_BLOCK_BYTES,
  MAX_BLOCK_READS,
  MAX_BLOCK_TRANSACTIONS,
  MAX_POSITION_BID_MULTIPLE,
  MAX_POSITION_FEE_MULTIPLE,
} from './limits.ts'

const RATE_BYTES = 1000n

/** The fee for a size at a rate in units for each 1,000 bytes, rounded up. */
export const feeFor = (size: number, rate: bigint) => (BigInt(size) * rate + RATE_BYTES - 1n) / RATE_BYTES

/** The rate that a fee amounts to, rounded down. */
export const feeRateOf = (fee: bigint, size: number) => (fee * RATE_BYTES) / BigInt(size)

/**
 * A transaction's largest share of any limit of a block, as that share of the block's bytes. A mempool ranks by the
 * fee for this, so no kind of transaction fills a block more cheaply than another.
 */
export const weightOf = (size: number, reads: number) =>
  Math.max(size, (reads * MAX_BLOCK_BYTES) / MAX_BLOCK_READS, MAX_BLOCK_BYTES / MAX_BLOCK_TRANSACTIONS)

/** Such a fee leaves a position at once, ahead of any slash. */
export function maxPositionFee(size: number, reads: number, minimumRate: bigint, rules: number): bigint {
  const bySize = feeFor(size, minimumRate) * MAX_POSITION_FEE_MULTIPLE
  const byWeight = rules >= 2 ? feeFor(weightOf(size, reads), minimumRate * MAX_POSITION_BID_MULTIPLE) : 0n
  return byWeight > bySize ? byWeight : bySize
}
