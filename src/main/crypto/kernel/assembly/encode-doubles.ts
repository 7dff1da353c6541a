// The encoding of 2·P needs an inverse where that of P needs an inverse square root, and Montgomery's trick
// lets any number of points share one inversion. 2·P is (e/f, g/h) in affine coordinates.

import { POINT } from './edwards'
import {
  absolute,
  add,
  ENCODING,
  invert,
  isNegative,
  isZero,
  negate,
  negateWhere,
  PAIR,
  select,
  sub,
  toBytes,
  transpose,
} from './field'
import { scratch } from './scratch'
import { D, INVSQRT_A_MINUS_D, mul, ONE, SQRT_M1, square, ZERO } from './unrolled'

const e = scratch(PAIR)
const f = scratch(PAIR)
const g = scratch(PAIR)
const h = scratch(PAIR)
const eg = scratch(PAIR)
const fh = scratch(PAIR)
const denominator = scratch(PAIR)
const running = scratch(PAIR)
const inverse = scratch(PAIR)
const a = scratch(PAIR)
const b = scratch(PAIR)

/** Sets e to `denominator` for two points. The identity's would be 0 and spoil the batch, so it is 1. */
function prepare(points: usize): v128 {
  transpose(a, b, points, points + POINT)
  mul(e, a, b)
  add(e, e, e)
  square(a, a)
  square(b, b)
  add(g, a, b)
  transpose(a, b, points + PAIR, points + POINT + PAIR)
  square(a, a)
  mul(a, a, D)
  square(b, b)
  add(f, b, a)
  sub(h, b, a)
  mul(eg, e, g)
  mul(fh, f, h)
  mul(denominator, eg, fh)
  const isIdentity = isZero(denominator)
  select(denominator, isIdentity, ONE, denominator)
  return isIdentity
}

/** RFC 9496, section 4.3.2, given the inverse of the denominator. From here eg is 1/Z and fh is 1/T. */
function finish(bytes: usize, isIdentity: v128): void {
  mul(a, eg, eg)
  mul(a, a, inverse)
  const rotate = isNegative(a)
  mul(eg, eg, inverse)
  mul(fh, fh, inverse)
  negate(a, e)
  select(e, rotate, g, e)
  select(g, rotate, a, g)
  mul(f, f, SQRT_M1)
  select(h, rotate, f, h)

  mul(a, h, e)
  mul(a, a, eg)
  negateWhere(g, isNegative(a), g)
  select(a, rotate, SQRT_M1, INVSQRT_A_MINUS_D)
  mul(a, a, g)
  mul(a, a, fh)
  sub(b, h, g)
  mul(a, a, b)
  absolute(a, a)
  select(a, isIdentity, ZERO, a)
  toBytes(bytes, a)
}

/** `products` has room for a pair for every two points, and the other arrays for an even count. */
export function encodeDoubles(bytes: usize, points: usize, count: usize, products: usize): void {
  const pairs = (count + 1) / 2
  memory.copy(inverse, ONE, PAIR)
  for (let i: usize = 0; i < pairs; i++) {
    memory.copy(products + i * PAIR, inverse, PAIR)
    prepare(points + 2 * i * POINT)
    mul(inverse, inverse, denominator)
  }
  invert(running, inverse)
  for (let i = <isize>pairs - 1; i >= 0; i--) {
    const isIdentity = prepare(points + 2 * i * POINT)
    mul(inverse, running, products + i * PAIR)
    mul(running, running, denominator)
    finish(bytes + 2 * i * ENCODING, isIdentity)
  }
}
