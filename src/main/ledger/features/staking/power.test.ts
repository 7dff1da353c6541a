import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { MAX_TOTAL_POWER } from '../../limits.ts'
import { powerAmong } from '../../validator-sets.ts'
import { admittedWeights, membersByWeight, weightOfStake } from './power.ts'

const stake = fc.oneof(fc.bigInt(0n, 5n), fc.bigInt(0n, 10n ** 6n), fc.bigInt(0n, 2n ** 57n))
const validator = fc.record({ held: fc.option(stake), due: stake, isLive: fc.boolean() })
const sum = (values) => values.reduce((total, value) => total + value, 0n)

test('whatever the stakes, an election admits under a third and leaves the silent under a third', () => {
  fc.assert(
    fc.property(
      stake,
      stake,
      fc.array(validator, { maxLength: 63 }),
      stake,
      (held, due, others, departed) => {
        const candidates = [{ held, due, isLive: true }, ...others].map((each, i) => ({
          id: Uint8Array.of(i),
          held: each.held === null ? 0n : weightOfStake(each.held),
          due: weightOfStake(each.due),
          isLive: each.isLive && each.held !== null,
        }))
        const silent = sum(candidates.filter(({ isLive }) => !isLive).map((each) => each.held))
        const staying = sum(candidates.filter(({ isLive }) => isLive).map((each) => each.held))
        // Blocks were made, so those that signed held over two thirds, counting some that now leave.
        const live = staying + weightOfStake(departed) + 3n * silent
        const seats = admittedWeights(candidates, { live, silent }, true).map((weight, i) => ({
          ...candidates[i],
          weight,
        }))
        expect(seats.every(({ weight, due }) => weight >= 0n && weight <= due)).toBe(true)

        const members = membersByWeight(seats.filter(({ weight }) => weight > 0n))
        const quiet = powerAmong(
          members,
          seats.filter(({ isLive }) => !isLive).map(({ id }) => id),
        )
        expect(3n * quiet.held).toBeLessThan(quiet.total)
        expect(quiet.total).toBeLessThanOrEqual(MAX_TOTAL_POWER)
        // Those that signed keep, each in proportion, over two thirds.
        const kept = seats
          .filter(({ isLive }) => isLive)
          .map((seat) => ({ ...seat, base: seat.held < seat.due ? seat.held : seat.due }))
        const [bases, weights] = [sum(kept.map(({ base }) => base)), sum(seats.map(({ weight }) => weight))]
        if (silent > 0n) return
        for (const { base, weight } of kept) expect(3n * weight * bases).toBeGreaterThan(2n * base * weights)
      },
    ),
    { numRuns: 2000 },
  )
})
