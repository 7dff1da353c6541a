import { SottoError } from '../../../shared/errors.ts'
import { decodeTextFile } from '../../../shared/text-file.ts'
import { MAX_FILE_BYTES } from '../../../shared/api/fields.ts'

const MAX_DEPTH = 32
const MAX_VALUES = 1_000_000

export const unreadable = (message: string, cause?: unknown) =>
  new SottoError('unreadable_proof', message, { field: 'file', cause })

/** The place of the quote that ends the string opened at `start`. */
function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0
    while (text[at - 1 - backslashes] === '\\') backslashes++
    if (backslashes % 2 === 0) return at
  }
  return text.length
}

/** One pass that builds nothing, so a hostile file costs no memory. */
function checkLimits(text: string): void {
  for (let at = 0, depth = 0, values = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '"') at = endOfString(text, at)
    else if (character === '}' || character === ']') depth--
    else if (character === ',') values++
    else if (character === '{' || character === '[') [depth, values] = [depth + 1, values + 1]
    if (depth > MAX_DEPTH)
      throw unreadable(`This file nests deeper than ${MAX_DEPTH} levels, so it is no proof.`)
    if (values > MAX_VALUES) throw unreadable('This file holds over a million values, so it is no proof.')
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const place = /position \d+( \(line \d+ column \d+\))?/.exec(String(error))?.[0]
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

export type ProofJson = { kind: string } & Record<string, unknown>

/** Reads a proof as editors save it. Bare hex is taken for a transaction. */
export function readProofText(bytes: Uint8Array): ProofJson {
  if (bytes.length > MAX_FILE_BYTES) throw unreadable(`A proof takes at most ${MAX_FILE_BYTES / 2 ** 20} MB.`)
  const text = unfenced(decodeTextFile(bytes).text.trim())
  if (text === '') throw unreadable('This file is empty.')
  if (!/[^0-9a-f\s]/i.test(text.replace(/^0x/i, ''))) {
    return { kind: 'transaction', transaction: text.replace(/\s+/g, '') }
  }
  checkLimits(text)
  const json = parse(text)
  if (Array.isArray(json))
    throw unreadable('This file is a list. Save each proof in it as a file of its own.')
  if (typeof json !== 'object' || json === null || !('kind' in json) || typeof json.kind !== 'string') {
    throw unreadable('This file has no "kind", so it is not a proof that Sotto knows.')
  }
  return json as ProofJson
}
