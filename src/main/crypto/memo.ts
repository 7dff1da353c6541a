import { SottoError } from '../../shared/errors.ts'

export const MEMO_BYTES = 128

/** The length, then UTF-8 padded with zeros, so that every note is the same size. */
export function encodeMemo(memo: string, field = 'memo'): Uint8Array {
  const text = new TextEncoder().encode(memo)
  if (text.length > MEMO_BYTES) {
    const message = `This memo takes ${text.length} bytes and the most is ${MEMO_BYTES}. Shorten it.`
    throw new SottoError('memo_too_long', message, { field })
  }
  const bytes = new Uint8Array(1 + MEMO_BYTES)
  bytes[0] = text.length
  bytes.set(text, 1)
  return bytes
}

/** Never fails: a garbled memo must not cost its recipient the money. */
export function decodeMemo(bytes: Uint8Array): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(1, 1 + bytes[0]!))
}
