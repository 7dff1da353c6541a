import { SottoError } from './errors.ts'

type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252'

export interface TextFile {
  text: string
  /** "windows-1252" is a guess: a file in a legacy code page does not say which one it uses. */
  encoding: TextEncoding
}

const BYTE_ORDER_MARKS: [number[], TextEncoding][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
]
const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04]
const OLD_OFFICE_SIGNATURE = [0xd0, 0xcf, 0x11, 0xe0]
const SNIFF_LENGTH = 1024
const DOS_END_OF_FILE = '\u001a'

/** Windows-1252 differs from Latin-1 in these 32 places. Some runtimes' TextDecoder confuses the two. */
const WINDOWS_1252_FROM_0X80 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ'

/**
 * Reads a text file as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a byte-order
 * mark, or else Windows-1252. Line ends are left as they are.
 */
export function decodeTextFile(bytes: Uint8Array, field = 'file'): TextFile {
  const refuse = (reason: string): never => {
    throw new SottoError('unreadable_file', reason, { field })
  }
  if (startsWith(bytes, ZIP_SIGNATURE) || startsWith(bytes, OLD_OFFICE_SIGNATURE)) {
    refuse('This is a workbook or an archive, not a text file. Save it as text (CSV UTF-8 for a table).')
  }

  const marked = BYTE_ORDER_MARKS.find(([mark]) => startsWith(bytes, mark))?.[1] ?? unmarkedUtf16(bytes)
  const file = marked
    ? (decodeStrictly(bytes, marked) ??
      refuse(`The file begins as ${marked.toUpperCase()} but is cut short or damaged. Save it again.`))
    : (decodeStrictly(bytes, 'utf-8') ?? decodeWindows1252(bytes))
  if (file.text.includes('\0')) refuse('This is not a text file that Sotto can read. Save it as UTF-8.')

  const text = file.text.replace(/^\ufeff+/, '')
  return { ...file, text: text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text }
}

const startsWith = (bytes: Uint8Array, prefix: number[]) => prefix.every((byte, i) => bytes[i] === byte)

/** Text holds no zero byte, except in UTF-16, where every ASCII character has one on the same side. */
function unmarkedUtf16(bytes: Uint8Array): TextEncoding | undefined {
  const start = bytes.subarray(0, SNIFF_LENGTH)
  const zeros = (side: number) => start.filter((byte, i) => byte === 0 && i % 2 === side).length
  if (zeros(1) > start.length / 4) return 'utf-16le'
  return zeros(0) > start.length / 4 ? 'utf-16be' : undefined
}

function decodeStrictly(bytes: Uint8Array, encoding: TextEncoding): TextFile | undefined {
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), encoding }
  } catch {
    return undefined
  }
}

function decodeWindows1252(bytes: Uint8Array): TextFile {
  const characters = Array.from(
    bytes,
    (byte) => WINDOWS_1252_FROM_0X80[byte - 0x80] ?? String.fromCharCode(byte),
  )
  return { text: characters.join(''), encoding: 'windows-1252' }
}
