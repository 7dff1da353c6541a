import { z } from 'zod'
import {
  account,
  Amount,
  Count,
  Id,
  inWallet,
  list,
  Name,
  ofWallet,
  onNetwork,
  page,
  paging,
  Percent,
  Time,
} from './fields.ts'
import { read, write } from './method.ts'
import { feeChoice, feeMultiple, Plan, speedAndCap } from './payments.ts'

export const Validator = z.object({
  id: z.string(),
  name: z.string().describe("The validator's own claim"),
  status: z.enum(['active', 'waiting', 'jailed', 'retired', 'removed']),
  stake: Amount,
  share: Percent,
  commission: Percent,
  commissionRise: z
    .object({ to: Percent, effectiveAt: Time })
    .nullable()
    .describe('Announced, and in force from the first epoch to begin at or after that time'),
  minimumOwnStake: Amount,
  uptime: Percent.nullable(),
  yearlyReturn: Percent.nullable().describe('An estimate, after commission'),
  own: z.boolean().describe('The wallet that was named operates it'),
})
export type Validator = z.output<typeof Validator>

export const Position = z.object({
  id: z.string(),
  validator: z.string(),
  validatorName: z.string(),
  staked: Amount.describe("Today's worth, rewards included"),
  earned: Amount.describe('Negative after a slash'),
  unbonding: z.array(
    z.object({
      amount: Amount,
      availableAt: Time.nullable().describe('Null until the lower power takes effect'),
      matured: z.boolean(),
    }),
  ),
  withdrawable: Amount,
  since: Time,
})
export type Position = z.output<typeof Position>

const AmountOrMax = Amount.describe('How much to stake, or "max"')
const COMMISSION = "The percentage of its stakers' rewards that the validator keeps"
const OWN_STAKE = 'The least that its operator promises to keep at stake'
const validator = Id.describe("A validator's id")
const positionOrAll = Id.optional().describe("A position's id; all of them by default")
export const operated = { ...inWallet, validator, ...speedAndCap }

export const stakingMethods = {
  'staking.info': read(
    'Gives the staking rules of a network, from proven state.',
    onNetwork,
    z.object({
      minimumStake: Amount,
      minimumFeeRate: Amount,
      totalStake: Amount,
      setSize: Count,
      epochSeconds: Count,
      unbondingSeconds: Count,
      issuance: Percent.describe('A year'),
      slash: Percent.describe('What double-signing costs'),
      singleSigner: z
        .boolean()
        .describe('Other validators become active only after the hand-over, or by taking the signing over'),
    }),
  ),
  'validator.list': read(
    'Lists validators by stake, then the last 100 that were slashed, then the retired ones that the wallet stakes with.',
    {
      ...onNetwork,
      wallet: ofWallet.wallet
        .optional()
        .describe('A wallet whose own validators are marked; none by default'),
    },
    list(Validator),
  ),
  'validator.planRegister': write(
    "Plans registering a validator that signs with this computer's consensus key.",
    {
      ...inWallet,
      name: Name,
      stake: AmountOrMax,
      commission: Percent.default('5').describe(COMMISSION),
      minimumOwnStake: Amount.optional().describe(`${OWN_STAKE}; by default no more than the network asks`),
      account,
      ...feeChoice,
    },
    Plan,
  ),
  'validator.planEdit': write(
    'Plans changing a validator. A higher commission applies only after a delay.',
    {
      ...operated,
      name: Name.optional().describe('Its new name; unchanged by default'),
      commission: Percent.optional().describe(`${COMMISSION}; unchanged by default`),
      minimumOwnStake: Amount.optional().describe(`${OWN_STAKE}; unchanged by default`),
      feeMultiple,
    },
    Plan,
  ),
  'validator.planRetire': write('Plans retiring a validator for good.', { ...operated, feeMultiple }, Plan),
  'validator.planUnjail': write(
    'Plans bringing a jailed validator back.',
    { ...operated, feeMultiple },
    Plan,
  ),
  'validator.planHandOver': write(
    "Plans moving the founder's embedded network to CometBFT. It cannot be undone.",
    { ...inWallet, ...feeChoice },
    Plan,
  ),
  'stake.list': read("Lists the wallet's open positions.", { ...inWallet, ...paging }, page(Position)),
  'stake.rewards': read(
    'Gives earnings over time, in at most 200 points.',
    { ...inWallet, position: positionOrAll },
    list(z.object({ time: Time, earned: Amount })),
  ),
  'stake.planAdd': write(
    'Plans staking with a validator. The amount is public.',
    { ...inWallet, validator, amount: AmountOrMax, account, ...feeChoice },
    Plan,
  ),
  'stake.planRemove': write(
    'Plans unstaking part of a position, or all of it.',
    {
      ...inWallet,
      position: Id.describe("A position's id"),
      amount: Amount.optional().describe('How much to unstake; all of it by default'),
      ...feeChoice,
    },
    Plan,
  ),
  'stake.planWithdraw': write(
    'Plans withdrawing all that has finished unbonding.',
    { ...inWallet, position: positionOrAll, account, ...feeChoice },
    Plan,
  ),
}
