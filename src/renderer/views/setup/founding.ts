import { MAX_DECIMALS } from '../../../shared/amount.ts'
import { readAmount, readCount, readOptionalAmount, readPercent, refuse, required } from '../../typed.ts'

export const PERIODS = [
  { name: 'epochSeconds', label: 'Epoch', hint: 'How often rewards are paid.' },
  { name: 'unbondingSeconds', label: 'Unbonding', hint: 'The wait after unstaking.' },
  { name: 'trustingSeconds', label: 'Trusting period', hint: 'How long a member may stay offline.' },
  { name: 'heartbeatSeconds', label: 'Heartbeat', hint: 'Between blocks when nothing happens.' },
] as const

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 }

export const blankFounding = () => ({
  name: '',
  ticker: '',
  supply: '',
  decimals: '8',
  issuance: '',
  minimumFeeRate: '',
  minimumStake: '',
  epochSeconds: '',
  unbondingSeconds: '',
  trustingSeconds: '',
  heartbeatSeconds: '',
})
export type Founding = ReturnType<typeof blankFounding>

function readPeriod(text: string, field: string): number | undefined {
  if (!text.trim()) return undefined
  const [, count, unit] =
    /^([1-9]\d{0,7})\s*(s|sec|seconds?|min|minutes?|h|hours?|d|days?)$/.exec(text.trim().toLowerCase()) ??
    refuse(field, 'Give a number and a unit, such as 30 s, 10 min, 6 hours or 21 days.')
  return Number(count) * UNIT_SECONDS[unit![0]!]!
}

export function readFounding(form: Founding) {
  const name = required(form.name, 'name', 'Give the network a name.')
  const decimals = readCount(form.decimals, 'decimals')
  if (decimals > MAX_DECIMALS) refuse('decimals', `A coin has at most ${MAX_DECIMALS} decimals.`)
  return {
    name,
    decimals,
    ticker: form.ticker.trim().toUpperCase() || undefined,
    supply: readAmount(form.supply, decimals, 'supply'),
    issuance: readPercent(form.issuance, 'issuance'),
    minimumFeeRate: readOptionalAmount(form.minimumFeeRate, decimals, 'minimumFeeRate'),
    minimumStake: readOptionalAmount(form.minimumStake, decimals, 'minimumStake'),
    ...Object.fromEntries(PERIODS.map((period) => [period.name, readPeriod(form[period.name], period.name)])),
  }
}
