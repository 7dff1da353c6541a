import { z } from 'zod'
import { Int64, Time } from './json-fields.ts'
import { LightBlockJson, SignedHeaderJson, SignerSetJson } from './json.ts'
import { readProof } from './proof-file.ts'
import { type Step, trustIn, verifyStep } from './verifier.ts'

const MAX_INPUTS = 64

const LightBlocksFile = z.object({
  initial: z.object({
    signed_header: SignedHeaderJson,
    next_validator_set: SignerSetJson,
    trusting_period: Int64,
  }),
  input: z
    .array(z.object({ block: LightBlockJson, now: Time }))
    .min(1)
    .max(MAX_INPUTS),
})

/** Verifies each block in one step from the last one that passed, at its own `now` and with no clock drift. */
export function checkLightBlocks(json: unknown) {
  const { initial, input } = readProof(LightBlocksFile, json)
  const first = trustIn({ header: initial.signed_header.header, nextValidators: initial.next_validator_set })
  let trusted = first
  const steps = input.map(({ block, now }): Step => {
    const step = verifyStep(trusted, block, { now, trustingPeriod: initial.trusting_period, drift: 0n })
    if (step.verdict === 'SUCCESS') trusted = trustIn(step.block)
    return step
  })
  const last = steps.at(-1)!
  const why =
    last.verdict === 'INVALID' ? last.reason : 'no more than a third of the trusted voting power signed it'
  return {
    valid: last.verdict === 'SUCCESS',
    reason: last.verdict === 'SUCCESS' ? undefined : `The last header does not verify: ${why}.`,
    verdicts: steps.map(({ verdict }) => verdict),
    /** The header that the file takes on trust, and the highest that follows from it. */
    first,
    last: trusted,
  }
}
