// A network's terms in words, before it is founded.
import { formatAmount, formatCount, groupAmount, percentOf } from '../../../shared/amount.ts'
import type { FoundingReview } from '../../../shared/api/founding-review.ts'
import { BASIS_POINTS } from '../../ledger/limits.ts'
import type { Parameters } from '../../ledger/parameters.ts'
import { FOUNDER, settleTerms, type FoundingTerms } from './founding.ts'

type Row = [term: string, value: string, meaning: string]

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const

/** Exact, unlike `formatDuration`: a term is never rounded. */
function period(milliseconds: number): string {
  const [unit, size] = UNITS.find(([, size]) => milliseconds % size === 0) ?? ['second', 1000]
  const count = milliseconds / size
  return `${groupAmount(String(count))} ${unit}${count === 1 ? '' : 's'}`
}

const percent = (basisPoints: number) => `${percentOf(basisPoints)}%`

const ON_ONE_COMPUTER = [
  'This computer signs every block. Members can pay only while Sotto runs here and they can reach it.',
  'Your recovery phrase gives the signing key back. Whoever has the phrase can sign in your place.',
  'The ledger lasts as long as one copy does: here, on the computer of a member, or as a saved file. If all are lost, so is all the money.',
]
const ON_VALIDATORS = [
  'Members can pay only while validators with over two thirds of the stake run CometBFT and reach each other.',
  "Each validator's recovery phrase gives its signing key back. A key that signs on two computers at once loses stake.",
  'The ledger lasts as long as one validator or full node keeps its copy.',
]

/** `validators` is the number of a ceremony's requests, and unset for a network on one computer. */
export function reviewFounding(params: FoundingTerms, validators?: number): FoundingReview {
  const { parameters: p, supply, stake, chosen } = settleTerms(params, validators ?? 1)
  const coins = (units: bigint) => `${groupAmount(formatAmount(units, p.decimals))} ${p.ticker}`
  const staked = stake * BigInt(validators ?? 1)
  const share = percent(Number((stake * BigInt(BASIS_POINTS)) / supply))
  const yearly = coins((staked * BigInt(p.issuanceRate)) / BigInt(BASIS_POINTS))
  // The type holds this list to the ledger's, so that no parameter can go unshown.
  const rows: Record<keyof Parameters | 'supply' | 'stake' | 'total', Row> & { commission?: Row } = {
    name: ['Name', p.name, 'Members see it on every invite.'],
    ticker: ['Ticker', p.ticker, "The coin's short name."],
    supply: ['Supply', coins(supply), 'All of it goes to your wallet, to spend.'],
    stake: [
      validators ? "Each validator's stake" : 'Your stake',
      coins(stake),
      `${share} of the supply, made on top of it and staked from the first block.`,
    ],
    total: ['All coins at the start', coins(supply + staked), 'The supply and the stake together.'],
    issuanceRate: [
      'New coins for stakers',
      `${percent(p.issuanceRate)} a year`,
      `A share of all that is staked: about ${yearly} in the first year, and more if more is staked.`,
    ],
    ...(!validators && {
      commission: [
        'Your commission',
        percent(FOUNDER.commission),
        'Of the rewards of those who stake with you.',
      ],
    }),
    decimals: ['Decimals', `${p.decimals}`, `The smallest amount is ${coins(1n)}.`],
    minimumFeeRate: [
      'Minimum fee',
      `${coins(p.minimumFeeRate)} per kB`,
      'Fees go to stakers. Validators can vote to change it.',
    ],
    minimumStake: [
      'Minimum stake',
      coins(p.minimumStake),
      'What running a validator takes. Validators can vote to change it.',
    ],
    setSize: ['Most validators', formatCount(p.setSize), 'Active at once. Validators can vote to change it.'],
    trustingPeriod: [
      'Trusting period',
      period(p.trustingPeriod),
      'A member who is away for longer is asked before carrying on.',
    ],
    unbondingPeriod: ['Unbonding', period(p.unbondingPeriod), 'The wait after unstaking.'],
    epochPeriod: ['Epoch', period(p.epochPeriod), 'How often rewards are paid.'],
    heartbeatPeriod: ['Heartbeat', period(p.heartbeatPeriod), 'Between blocks when nothing happens.'],
    slashRate: [
      'Penalty for signing twice',
      percent(p.slashRate),
      "Of a validator's stake, and its stakers'.",
    ],
    evidencePeriod: ['Evidence window', period(p.evidencePeriod), 'How long signing twice can be punished.'],
    downtimeWindow: [
      'Downtime window',
      `${formatCount(p.downtimeWindow)} busy blocks`,
      'A validator that misses over half of them is jailed.',
    ],
    jailPeriod: ['Jail', period(p.jailPeriod), 'The wait before such a validator may return.'],
    votingPeriod: ['Voting period', period(p.votingPeriod), 'How long a proposal stays open.'],
    parameterDelay: [
      'Delay of a change',
      period(p.parameterDelay),
      "From a proposal's passing to its effect.",
    ],
  }
  const isChosen = (key: string) => key === 'supply' || key === 'total' || chosen.includes(key)
  return {
    data: Object.entries(rows).map(([key, [term, value, meaning]]) => ({
      key,
      term,
      value,
      isDefault: !isChosen(key),
      meaning,
    })),
    dependsOn: validators ? ON_VALIDATORS : ON_ONE_COMPUTER,
  }
}
