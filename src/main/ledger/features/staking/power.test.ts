import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { totalPower } from '../../consensus/validator-set.ts'
import { MAX_TOTAL_POWER } from '../../limits.ts'
import { stepTowardsStakes } from './power.ts'

const amount = fc.oneof(fc.bigInt(1n, 5n), fc.bigInt(1n, 10n ** 6n), fc.bigInt(1n, 2n ** 44n))
const orNone = fc.oneof(amount, amount, fc.constant(0n))
const contender = fc.record({
  power: orNone,
  stake: orNone,
  attendance: fc.constantFrom('present', 'doubtful', 'unseen'),
})
const sum = (values) => values.reduce((total, value) => total + value, 0)
const sharesOf = (values) => values.map((value) => Number(value) / sum(values.map(Number)))
const ROUNDING = 1e-6

test('whatever the stakes, a step is bounded, strands no third, and gives no one more than they held or are due', async () => {
  await fc.assert(
    fc.property(amount, amount, fc.array(contender, { maxLength: 62 }), (power, stake, others) => {
      const contenders = [{ power, stake: 0n, attendance: 'present' }, { power: 0n, stake }, ...others].map(
        (each, i) => ({
          ...each,
          id: Uint8Array.of(i),
          attendance: each.power === 0n ? 'doubtful' : each.attendance,
        }),
      )
      const { members } = stepTowardsStakes(contenders, totalPower(contenders))
      expect(totalPower(members)).toBeLessThanOrEqual(MAX_TOTAL_POWER)

      const before = sharesOf(contenders.map((each) => each.power))
      const after = sharesOf(
        contenders.map(({ id }) => members.find((member) => member.id === id)?.power ?? 0n),
      )
      expect(sum(after.map((share, i) => Math.max(0, share - before[i])))).toBeLessThan(0.3 + ROUNDING)
      const inDoubt = (shares) => sum(shares.filter((_, i) => contenders[i].attendance !== 'present'))
      expect(inDoubt(after)).toBeLessThan(Math.max(0.3, inDoubt(before)) + ROUNDING)
      const due = sharesOf(contenders.map((each) => each.stake))
      after.forEach((share, i) => expect(share).toBeLessThan(Math.max(before[i], due[i]) + ROUNDING))
    }),
    { numRuns: 1000 },
  )
})

test('the unseen inherit no third, however little power those that are present hold', () => {
  const contenders = [
    { id: Uint8Array.of(0), power: 1n, stake: 1n, attendance: 'present' },
    { id: Uint8Array.of(1), power: MAX_TOTAL_POWER / 4n, stake: 2n ** 60n, attendance: 'unseen' },
  ]
  const { members } = stepTowardsStakes(contenders, MAX_TOTAL_POWER)
  const unseen = members.find(({ id }) => id === contenders[1].id)
  expect(3n * unseen.power).toBeLessThan(totalPower(members))
})
