import { describe, expect, it } from 'vitest'
import { listVectors, readVector, vectorsAbsent } from '../../../../test/support/vectors.ts'
import { LightBlockJson, SignedHeaderJson, SignerSetJson } from './json.ts'
import { parseTime } from './time.ts'
import { trustIn, verifyStep } from './verifier.ts'

describe.skipIf(vectorsAbsent)("the light client's model-based cases", () => {
  it.each(listVectors('light-client'))('%s', (name) => {
    const { initial, input } = readVector(name)
    let trusted = trustIn({
      header: SignedHeaderJson.parse(initial.signed_header).header,
      nextValidators: SignerSetJson.parse(initial.next_validator_set),
    })
    const verdicts = input.map(({ block, now }) => {
      const clock = { now: parseTime(now), trustingPeriod: BigInt(initial.trusting_period), drift: 0n }
      const step = verifyStep(trusted, LightBlockJson.parse(block), clock)
      if (step.verdict === 'SUCCESS') trusted = trustIn(step.block)
      return step.verdict
    })
    expect(verdicts).toEqual(input.map(({ verdict }) => verdict))
  })
})
