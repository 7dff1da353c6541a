// One scalar·point of a sum: the point, the address of its fixed-base table or 0, and the scalar. The scalar
// is 32 little-endian bytes, below 2^253, followed by zeros so that a window may run past its end.

import { POINT } from './edwards'

export const TERM_TABLE: usize = POINT
export const TERM_SCALAR: usize = POINT + 8
export const TERM: usize = POINT + 48
/** A signed digit may carry into the bit above the scalar's highest. */
export const SCALAR_BITS = 254

export function tableOf(term: usize): usize {
  return load<u32>(term, TERM_TABLE)
}

export function bitsAt(term: usize, position: i32, width: i32): i32 {
  return (load<i32>(term + (position >> 3), TERM_SCALAR) >>> (position & 7)) & ((1 << width) - 1)
}

/** Booth's recoding: a digit from −2^(width−1) to 2^(width−1), found with no branch on the scalar. */
export function signedDigit(term: usize, position: i32, width: i32): i32 {
  const bits = bitsAt(term, position, width)
  const borrowed = position > 0 ? bitsAt(term, position - 1, 1) : 0
  return bits + borrowed - ((bits >> (width - 1)) << width)
}
