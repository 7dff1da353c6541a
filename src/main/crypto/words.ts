/** A proof is a row of words, each an encoded point or scalar. */
export const WORD_BYTES = 32

export function joinWords(words: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(words.length * WORD_BYTES)
  words.forEach((word, i) => bytes.set(word, i * WORD_BYTES))
  return bytes
}

/** Gives nothing unless the bytes are exactly `count` words. */
export function splitWords(bytes: Uint8Array, count: number): Uint8Array[] | undefined {
  if (bytes.length !== count * WORD_BYTES) return undefined
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * WORD_BYTES, (i + 1) * WORD_BYTES))
}

/** The zero word is the one encoding of the identity. */
export const isZeroWord = (word: Uint8Array): boolean => word.every((byte) => byte === 0)
