// What the table of kinds asks of each kind, and the usual ways to meet it.
import type { z } from 'zod'
import { hasCode } from '../../shared/errors.ts'
import type { Random } from '../crypto/random.ts'
import { readProof } from './proof-file.ts'
import { unreadable } from './proof-text.ts'
import { falseVerdict, type Findings, type Report } from './report.ts'

/**
 * Takes one file, and throws an `unreadable…` code if it is no proof. The result gives the report, and is called
 * only once every file of the set has been taken.
 */
type Checker = (json: unknown) => () => Report

export interface ProofKind {
  /** The `kind` field of its files. */
  name: string
  /** Starts on one set of files. */
  checker(random: Random): Checker
  /** Adds what only a whole set of files shows. It gets the reports of every kind, in the order of the files. */
  relate?(reports: Report[]): void
}

/** For a kind whose check gives the whole report, true or false. */
export const reportedBy = (name: string, reportOn: (json: unknown, random: Random) => Report): ProofKind => ({
  name,
  checker: (random) => (json) => {
    const report = reportOn(json, random)
    return () => report
  },
})

/** For a kind that is checked a file at a time. `findingsOf` calls `refute` if the proof is false. */
export const checkedAlone = (name: string, findingsOf: (json: unknown, random: Random) => Findings) =>
  reportedBy(name, (json, random) => {
    try {
      return { valid: true, kind: name, ...findingsOf(json, random) }
    } catch (error) {
      if (hasCode(error, 'false_proof')) return falseVerdict(name, error.message)
      throw hasCode(error, 'unsupported_rules') ? unreadable(error.message) : error
    }
  })

interface Batch<Schema extends z.ZodType> {
  schema: Schema
  /** For each proof, why it is false, if it is. */
  check(proofs: z.output<Schema>[], random: Random): (string | undefined)[]
  /** For a proof that has passed. */
  describe(proof: z.output<Schema>): Findings
}

/** For a kind whose proofs are faster to check together. */
export const checkedInBatch = <Schema extends z.ZodType>(
  name: string,
  { schema, check, describe }: Batch<Schema>,
): ProofKind => ({
  name,
  checker(random) {
    const proofs: z.output<Schema>[] = []
    let reasons: (string | undefined)[] | undefined
    return (json) => {
      const index = proofs.push(readProof(schema, json)) - 1
      return () => {
        const reason = (reasons ??= check(proofs, random))[index]
        return reason === undefined
          ? { valid: true, kind: name, ...describe(proofs[index]!) }
          : falseVerdict(name, reason)
      }
    }
  },
})
