import { z } from 'zod'
import { AnyHex } from '../proof-fields.ts'
import { readProof } from '../proof-file.ts'
import { reportedBy } from '../proof-kind.ts'
import { falseVerdict, type Report } from '../report.ts'

const TransactionFile = z.object({ transaction: AnyHex })

/** Its rings are in a ledger, so it is false until the question is answered. */
function transactionReport(json: unknown): Report {
  const question = { about: 'transaction', bytes: readProof(TransactionFile, json).transaction } as const
  return { ...falseVerdict('transaction', 'It has not been checked against its network.'), question }
}

export const transactionKind = reportedBy('transaction', transactionReport)
