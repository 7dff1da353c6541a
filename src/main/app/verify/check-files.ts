// The part of verification that needs only the files. It runs in a worker.
import { z } from 'zod'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import type { Random } from '../../crypto/random.ts'
import { readProof } from '../../ledger/consensus/proof-file.ts'
import { checkRewards, RewardsProof } from '../../ledger/proofs/rewards.ts'
import { doubleSigningFindings, faultFindings, lightBlocksReport } from './chain-proofs.ts'
import { AnyHex, checkRangeProofs, consistencyFindings, rangeFindings, RangeProof } from './foreign-proofs.ts'
import {
  MARK_LABEL,
  messageFindings,
  paymentFindings,
  reserveFindings,
  rewardsFindings,
  ringFindings,
  stateFindings,
} from './member-proofs.ts'
import { type ProofJson, readProofText, unreadable } from './proof-text.ts'
import { falseVerdict, type Findings, type Report } from './report.ts'

const TransactionFile = z.object({ transaction: AnyHex })

/** Its rings are in a ledger, so it is false until the question is answered. */
function transactionReport(json: unknown): Report {
  const question = { about: 'transaction', bytes: readProof(TransactionFile, json).transaction } as const
  return { ...falseVerdict('transaction', 'It has not been checked against its network.'), question }
}

const ONE_BY_ONE = new Map<string, (json: unknown, random: Random) => Findings>([
  ['payment-proof', paymentFindings],
  ['reserve-proof', reserveFindings],
  ['signed-message', messageFindings],
  ['ring-signature', ringFindings],
  ['state-proof', stateFindings],
  ['fault-proof', faultFindings],
  ['double-signing', doubleSigningFindings],
  ['rsmt-consistency', consistencyFindings],
])

/** Collects the proofs of a kind that is faster to check together. */
function batchOf<Schema extends z.ZodType>(
  schema: Schema,
  check: (proofs: z.output<Schema>[], random: Random) => (string | undefined)[],
  describe: (proof: z.output<Schema>) => Findings,
) {
  const proofs: z.output<Schema>[] = []
  let reasons: (string | undefined)[] | undefined
  /** The result gives the report, and must wait until the batch is whole. */
  return (json: ProofJson, random: Random) => {
    const index = proofs.push(readProof(schema, json)) - 1
    return (): Report => {
      const reason = (reasons ??= check(proofs, random))[index]
      const { kind } = json
      return reason === undefined
        ? { valid: true, kind, ...describe(proofs[index]!) }
        : falseVerdict(kind, reason)
    }
  }
}

function checkAlone(json: ProofJson, random: Random): Report {
  const { kind } = json
  if (kind === 'light-blocks') return lightBlocksReport(json)
  if (kind === 'transaction') return transactionReport(json)
  const findingsOf = ONE_BY_ONE.get(kind)
  if (!findingsOf) {
    throw unreadable(
      `Sotto knows no proof of the kind ${JSON.stringify(kind.slice(0, 40))}. A newer release may.`,
    )
  }
  try {
    return { valid: true, kind, ...findingsOf(json, random) }
  } catch (error) {
    if (hasCode(error, 'false_proof')) return falseVerdict(kind, error.message)
    throw hasCode(error, 'unsupported_rules') ? unreadable(error.message) : error
  }
}

/** Says of each ring signature which others of these files its signer made. */
function linkSigners(reports: Report[]): void {
  const marks = reports.map(({ facts }) => facts.find(({ label }) => label === MARK_LABEL)?.value)
  marks.forEach((mark, i) => {
    const others = marks.flatMap((other, j) => (mark && other === mark && j !== i ? [j + 1] : []))
    if (others.length > 0)
      reports[i]!.proves.push(`The same address signed file ${others.join(' and file ')}.`)
  })
}

/** Throws an `unreadable…` code at the first file that is no proof. `onFile` may throw to cancel. */
export function checkFiles(files: Uint8Array[], random: Random, onFile?: (done: number) => void): Report[] {
  const batches = new Map([
    ['range-proof', batchOf(RangeProof, checkRangeProofs, rangeFindings)],
    ['rewards-proof', batchOf(RewardsProof, checkRewards, rewardsFindings)],
  ])
  const pending = files.map((file, i) => {
    onFile?.(i)
    try {
      const json = readProofText(file)
      return batches.get(json.kind)?.(json, random) ?? checkAlone(json, random)
    } catch (error) {
      if (files.length === 1 || !(error instanceof SottoError)) throw error
      throw new SottoError(error.code, `File ${i + 1}: ${error.message}`, { field: 'files' })
    }
  })
  const reports = pending.map((report) => (typeof report === 'function' ? report() : report))
  linkSigners(reports)
  return reports
}
