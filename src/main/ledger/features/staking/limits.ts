export const MAX_REGISTERED_VALIDATORS = 128
/** Unstakings from one position that are not yet withdrawn. Those of one epoch count once. */
export const MAX_UNBONDINGS = 16
/** The fees that a stake may pay in one unbonding period. */
export const MAX_STAKE_FEES = 32
