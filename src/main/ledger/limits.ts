// Every limit here, and in each feature, is part of consensus: changing one takes a new version of the rules.

/** The latest version of the rules that this release has, on which new networks start. */
export const RULES_VERSION = 2

export const RING_SIZE = 16
export const MAX_INPUTS = 16
export const MIN_OUTPUTS = 2
export const MAX_OUTPUTS = 16
/** Above the largest transaction that decodes. */
export const MAX_TRANSACTION_BYTES = 96 * 1024

/** The sum of the transactions' lengths. */
export const MAX_BLOCK_BYTES = 1024 * 1024
export const MAX_BLOCK_TRANSACTIONS = 512
/** The state entries that a block's transactions may touch, as `readsOf` counts them. */
export const MAX_BLOCK_READS = 16_384
/** Distinct validators that one block's evidence may name. */
export const MAX_BLOCK_EVIDENCE = 256

export const MAX_SET_SIZE = 64
export const MAX_GENESIS_ALLOCATIONS = 256
/** Far below CometBFT's 2^60, so that any sum of powers is exact as a JSON number too. */
export const MAX_TOTAL_POWER = 2n ** 50n

/** A fee that a position pays is at most this many times the minimum for its size... */
export const MAX_POSITION_FEE_MULTIPLE = 10n
/** ...or, from rules 2 on, this many for its weight, so that it can outbid a backlog. */
export const MAX_POSITION_BID_MULTIPLE = 4n

export const MAX_NAME_BYTES = 64
export const MAX_TICKER_LENGTH = 10

/** Rates are in basis points: this many make the whole. */
export const BASIS_POINTS = 10_000
