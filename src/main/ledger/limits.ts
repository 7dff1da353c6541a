// Every limit here is part of consensus: changing one takes a new version of the rules.

export const RULES_VERSION = 1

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

export const MAX_REGISTERED_VALIDATORS = 128
export const MAX_SET_SIZE = 64
export const MAX_GENESIS_ALLOCATIONS = 256
/** Far below CometBFT's 2^60, so that any sum of powers is exact as a JSON number too. */
export const MAX_TOTAL_POWER = 2n ** 50n
export const MAX_LIVE_PROPOSALS = 64
/** Unstakings from one position that are not yet withdrawn. Those of one epoch count once. */
export const MAX_UNBONDINGS = 16

/** A fee paid from a stake is at most this many times the minimum... */
export const MAX_STAKE_FEE_MULTIPLE = 10n
/** ...and a position pays at most this many in one unbonding period. */
export const MAX_STAKE_FEES = 32

export const MAX_NAME_BYTES = 64
export const MAX_TICKER_LENGTH = 10

/** Rates are in basis points: this many make the whole. */
export const BASIS_POINTS = 10_000
