import { MAX_FILE_BYTES } from '../../shared/api/fields.ts'
import { SottoError } from '../../shared/errors.ts'
import { JsonError, parseJson } from '../../shared/json.ts'
import { decodeTextFile } from '../../shared/text-file.ts'
import { PROOF_JSON } from './proof-file.ts'

export const unreadable = (message: string, cause?: unknown) =>
  new SottoError('unreadable_proof', message, { field: 'file', cause })

function parse(text: string): unknown {
  try {
    return parseJson(text, PROOF_JSON)
  } catch (error) {
    if (!(error instanceof JsonError)) throw error
    if (error.code !== 'parse_error') throw unreadable(`This file ${error.message}, so it is no proof.`)
    const place = /position \d+( \(line \d+ column \d+\))?/.exec(String(error.cause))?.[0]
    const where = place ? ` at ${place}` : ''
    throw unreadable(
      `This is not valid JSON${where}: it is cut short, has text added, or is no proof. Ask for the file again.`,
      error,
    )
  }
}

/** Chat programs put a code fence round what is pasted from them. */
const unfenced = (text: string) =>
  text.startsWith('```') && text.endsWith('```') ? text.slice(3, -3).replace(/^json/i, '').trim() : text

type ProofJson = { kind: string } & Record<string, unknown>

/** Reads a proof as editors save it. Bare hex is taken for a transaction. */
export function readProofText(bytes: Uint8Array): ProofJson {
  if (bytes.length > MAX_FILE_BYTES) throw unreadable(`A proof takes at most ${MAX_FILE_BYTES / 2 ** 20} MB.`)
  const text = unfenced(decodeTextFile(bytes).text.trim())
  if (text === '') throw unreadable('This file is empty.')
  if (!/[^0-9a-f\s]/i.test(text.replace(/^0x/i, ''))) {
    return { kind: 'transaction', transaction: text.replace(/\s+/g, '') }
  }
  const json = parse(text)
  if (Array.isArray(json))
    throw unreadable('This file is a list. Save each proof in it as a file of its own.')
  if (typeof json !== 'object' || json === null || !('kind' in json) || typeof json.kind !== 'string') {
    throw unreadable('This file has no "kind", so it is not a proof that Sotto knows.')
  }
  return json as ProofJson
}
