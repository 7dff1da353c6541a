const RATE_BYTES = 1000n

/** The fee for a size at a rate in units for each 1,000 bytes, rounded up. */
export const feeFor = (size: number, rate: bigint) => (BigInt(size) * rate + RATE_BYTES - 1n) / RATE_BYTES

/** The rate that a fee amounts to, rounded down. */
export const feeRateOf = (fee: bigint, size: number) => (fee * RATE_BYTES) / BigInt(size)
