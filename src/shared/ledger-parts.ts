// A saved ledger is one file of parts, end to end. Each fits a call to the API, so the file can be of any size.
import { MAX_FILE_BYTES } from './api/fields.ts'
import { SottoError } from './errors.ts'

/** The line ends show a file that was treated as text. */
const MAGIC = 'sotto-ledger\r\n\x1a\n'
const VERSION = 1
const AT = { version: 16, isLast: 17, length: 18 }
export const PART_HEAD_BYTES = 22
const MAX_PARTS = 4096

const OTHER_FILES: [start: string, advice: string][] = [
  ['SQLite format 3', 'It looks like a wallet\'s backup, which "Import a backup" opens.'],
  ['PK\x03\x04', 'It is a ZIP archive: unpack it first.'],
  ['\x1f\x8b', 'It is compressed: unpack it first.'],
  ['sotto://join/', 'It holds an invite, which "Join a network" takes.'],
]

export const refuseCopy = (code: string, message: string, cause?: unknown) =>
  new SottoError(code, message, { field: 'file', cause })

export const damagedCopy = (how: string, cause?: unknown) =>
  refuseCopy(
    'copy_damaged',
    `This saved ledger is damaged: ${how}. Copy it again, or ask for a new one.`,
    cause,
  )

const textOf = (bytes: Uint8Array) => String.fromCharCode(...bytes.subarray(0, PART_HEAD_BYTES))

export const isSavedLedger = (bytes: Uint8Array) => textOf(bytes).startsWith(MAGIC)

/** `length` is that of the whole part. */
export function partHead(length: number, { isLast }: { isLast: boolean }): Uint8Array {
  const head = Uint8Array.from(MAGIC.padEnd(PART_HEAD_BYTES, '\0'), (letter) => letter.charCodeAt(0))
  head.set([VERSION, Number(isLast)], AT.version)
  new DataView(head.buffer).setUint32(AT.length, length)
  return head
}

function notALedger(head: Uint8Array): SottoError {
  const text = textOf(head)
  if (text.replaceAll('\0', '').includes('sotto-led'))
    return damagedCopy(
      MAGIC.startsWith(text) ? 'it is cut short' : 'a program has changed it as if it were text',
    )
  const advice = text === '' ? 'It is empty.' : OTHER_FILES.find(([start]) => text.startsWith(start))?.[1]
  return refuseCopy(
    'not_a_copy',
    `This is not a saved ledger. ${advice ?? 'The name of one ends in .sotto-ledger.'}`,
  )
}

/** Cuts a file at its parts' edges, and reads only their heads. */
export async function splitParts(file: Blob): Promise<{ parts: Blob[]; hasEnd: boolean }> {
  const parts: Blob[] = []
  let hasEnd = false
  for (let at = 0; at === 0 || at < file.size;) {
    const head = new Uint8Array(await file.slice(at, at + PART_HEAD_BYTES).arrayBuffer())
    if (at === 0 && !isSavedLedger(head)) throw notALedger(head)
    if (hasEnd) throw damagedCopy('something follows its end')
    if (head.length < PART_HEAD_BYTES) throw damagedCopy('it is cut short')
    if (!isSavedLedger(head) || parts.length >= MAX_PARTS) throw damagedCopy('it has been altered')
    if (head[AT.version]! > VERSION)
      throw refuseCopy('newer_release', 'A newer Sotto saved this ledger. Update Sotto to open it.')
    const length = new DataView(head.buffer).getUint32(AT.length)
    if (length <= PART_HEAD_BYTES || length > MAX_FILE_BYTES) throw damagedCopy('it has been altered')
    if (at + length > file.size) throw damagedCopy('it is cut short')
    parts.push(file.slice(at, (at += length)))
    hasEnd = head[AT.isLast] === 1
  }
  return { parts, hasEnd }
}

/** The parts of a file that must be whole. */
export async function partsOfFile(file: Blob): Promise<Blob[]> {
  const { parts, hasEnd } = await splitParts(file)
  if (!hasEnd) throw damagedCopy('it is cut short')
  return parts
}
