import { z } from 'zod'
import { SottoError } from '../../shared/errors.ts'
import { FIRST_ISSUE, type JsonLimits } from '../../shared/json.ts'
import { problemOf } from '../../shared/schema-problems.ts'

/** Room for a fault proof about any block that a provider's reply can hold, with all its links. */
export const PROOF_JSON: JsonLimits = { depth: 32, values: 1_000_000 }

/** What a checker says of a file that it could read. */
export type Finding<Facts> = ({ valid: true } & Facts) | { valid: false; reason: string }

export const refuted = (reason: string) => ({ valid: false, reason }) as const

/** A file that only a later release can judge. It is neither true nor false. */
export class LaterProof extends SottoError {
  constructor() {
    super('unreadable_proof', 'This proof is in a later format, which needs a newer Sotto.', {
      field: 'file',
    })
  }
}

const LaterVersion = z.object({ version: z.int().gt(1) })

const inWords = (issue: z.core.$ZodRawIssue) =>
  `it ${issue.input === undefined ? 'is missing' : problemOf(issue)}`

/** Throws `unreadable_proof`, naming the field at fault. */
export function readProof<Schema extends z.ZodType>(schema: Schema, json: unknown): z.output<Schema> {
  const result = schema.safeParse(json, { ...FIRST_ISSUE, error: inWords })
  if (result.success) return result.data
  if (LaterVersion.safeParse(json).success) throw new LaterProof()
  const { path, message } = result.error.issues[0]!
  const where = path.length > 0 ? ` at "${path.join('.').slice(0, 200)}"` : ''
  throw new SottoError('unreadable_proof', `The proof cannot be read${where}: ${message.slice(0, 200)}.`, {
    field: 'file',
  })
}

export const writeProof = <Schema extends z.ZodType>(schema: Schema, proof: z.output<Schema>): Uint8Array =>
  new TextEncoder().encode(JSON.stringify(schema.encode(proof)))
