import * as P from 'micro-packed'
import { formatCount, MAX_AMOUNT, MAX_DECIMALS } from '../../shared/amount.ts'
import { SottoError } from '../../shared/errors.ts'
import { Amount, Text, Time } from './fields.ts'
import { BASIS_POINTS, MAX_SET_SIZE } from './limits.ts'
import { checkName, checkTicker } from './names.ts'

/** Every period is in milliseconds, and every rate but the fee's in basis points. */
export const Parameters = P.struct({
  name: Text,
  ticker: Text,
  decimals: P.U8,
  /** Units for each 1,000 bytes of a transaction. */
  minimumFeeRate: Amount,
  /** The least that an operator stakes on their own validator. */
  minimumStake: Amount,
  setSize: P.U8,
  /** New coins in a year, as a share of the active validators' stake. */
  issuanceRate: P.U16BE,
  /** What double signing costs. */
  slashRate: P.U16BE,
  /** Counted blocks after which a validator that missed over half of them is jailed. */
  downtimeWindow: P.U32BE,
  heartbeatPeriod: Time,
  epochPeriod: Time,
  unbondingPeriod: Time,
  trustingPeriod: Time,
  /** How long CometBFT accepts evidence of double signing. */
  evidencePeriod: Time,
  jailPeriod: Time,
  votingPeriod: Time,
  /** From a proposal's passing to its effect. */
  parameterDelay: Time,
})
export type Parameters = P.UnwrapCoder<typeof Parameters>

const MINUTE = 60_000
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR
export const YEAR = 365 * DAY
const MIN_PERIOD = 100
const MAX_PERIOD = 10 * YEAR

const PERIODS = {
  heartbeatPeriod: 'heartbeat',
  epochPeriod: 'epoch',
  unbondingPeriod: 'unbonding period',
  trustingPeriod: 'trusting period',
  evidencePeriod: 'evidence window',
  jailPeriod: 'jail period',
  votingPeriod: 'voting period',
  parameterDelay: 'delay of parameter changes',
} as const

export const atLeastOne = (units: bigint) => (units > 0n ? units : 1n)

/** A founder's own stake, which comes on top of the spendable supply: a hundredth of it, if that fits. */
export function defaultFounderStake(supply: bigint): bigint {
  const room = MAX_AMOUNT - supply
  return atLeastOne(supply / 100n < room ? supply / 100n : room)
}

/** Fills in what a founder left open. The trusting period and evidence window follow the unbonding period. */
export function defaultParameters(
  chosen: Partial<Parameters> & { name: string },
  supply: bigint,
): Parameters {
  const given = Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== undefined))
  const { name, decimals = 8, unbondingPeriod = 21 * DAY } = chosen
  checkDecimals(decimals)
  const letters = name
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^A-Z]/g, '')
  return {
    name,
    ticker: letters.length >= 2 ? letters.slice(0, 3) : 'COIN',
    decimals,
    minimumFeeRate: atLeastOne(supply / 100_000_000n),
    minimumStake: atLeastOne(defaultFounderStake(supply) / 10n),
    setSize: 16,
    issuanceRate: 500,
    slashRate: 500,
    downtimeWindow: 100,
    heartbeatPeriod: MINUTE,
    epochPeriod: HOUR,
    unbondingPeriod,
    trustingPeriod: Math.floor((unbondingPeriod * 2) / 3),
    evidencePeriod: unbondingPeriod,
    jailPeriod: 10 * MINUTE,
    votingPeriod: 7 * DAY,
    parameterDelay: 2 * DAY,
    ...given,
  }
}

function refuse(field: keyof Parameters, message: string): never {
  throw new SottoError('invalid_parameter', message, { field })
}

function checkRange(field: keyof Parameters, value: number, [least, most]: [number, number], what: string) {
  if (!Number.isInteger(value) || value < least || value > most) {
    refuse(field, `The ${what} must be a whole number from ${formatCount(least)} to ${formatCount(most)}.`)
  }
}

export function checkDecimals(decimals: number): void {
  checkRange('decimals', decimals, [0, MAX_DECIMALS], 'number of decimals')
}

export function checkParameters(parameters: Parameters): void {
  const within = (field: keyof Parameters, range: [number, number], what: string) =>
    checkRange(field, Number(parameters[field]), range, what)
  checkName(parameters.name)
  checkTicker(parameters.ticker)
  checkDecimals(parameters.decimals)
  for (const field of ['minimumFeeRate', 'minimumStake'] as const) {
    if (parameters[field] < 1n || parameters[field] > MAX_AMOUNT) {
      refuse(field, 'The minimum fee rate and the minimum stake must each be from 1 to 2^64 − 1 units.')
    }
  }
  within('setSize', [1, MAX_SET_SIZE], 'number of active validators')
  within('issuanceRate', [0, BASIS_POINTS], 'issuance rate in basis points')
  within('slashRate', [1, BASIS_POINTS], 'slash rate in basis points')
  within('downtimeWindow', [1, 1_000_000], 'downtime window in blocks')
  for (const [field, what] of Object.entries(PERIODS)) {
    within(field as keyof typeof PERIODS, [MIN_PERIOD, MAX_PERIOD], `${what} in milliseconds`)
  }
  if (parameters.trustingPeriod >= parameters.unbondingPeriod) {
    throw new SottoError(
      'unsafe_periods',
      'The trusting period must be shorter than the unbonding period, or members would trust validators who have nothing left at stake.',
      { field: 'trustingPeriod' },
    )
  }
  if (parameters.evidencePeriod < parameters.unbondingPeriod) {
    throw new SottoError(
      'unsafe_periods',
      'The evidence window must cover the unbonding period, or double signing could go unpunished.',
      { field: 'evidencePeriod' },
    )
  }
}
