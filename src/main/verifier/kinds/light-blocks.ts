import { z } from 'zod'
import { formatCount } from '../../../shared/amount.ts'
import { Int64, Time } from '../../ledger/consensus/json-fields.ts'
import { LightBlockJson, SignedHeaderJson, SignerSetJson } from '../../ledger/consensus/json.ts'
import { type Step, trustIn, verifyStep } from '../../ledger/consensus/verifier.ts'
import { hexOf } from '../../ledger/fields.ts'
import { readProof } from '../proof-file.ts'
import { reportedBy } from '../proof-kind.ts'
import { facts, falseVerdict, type Report } from '../report.ts'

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

function lightBlocksReport(json: unknown): Report {
  const { reason, verdicts, first, last } = checkLightBlocks(json)
  if (reason !== undefined) return { ...falseVerdict('light-blocks', reason), verdicts }
  return {
    valid: true,
    kind: 'light-blocks',
    proves: [
      `Header ${formatCount(last.height)} follows by signatures from header ${formatCount(first.height)}, at the times that the file gives.`,
    ],
    doesNotProve: [
      "That the first header is any network's real one, or that the blocks were executed rightly.",
    ],
    restsOn: ['The first header in the file, which is taken on trust, and a third of its validators.'],
    facts: facts({ 'Network id': first.chainId, 'Header hash': last.hash && hexOf(last.hash) }),
    verdicts,
  }
}

export const lightBlocksKind = reportedBy('light-blocks', lightBlocksReport)
