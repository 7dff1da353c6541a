// ristretto255 as RFC 9496 gives it, in its symbols. Each function works on two neighbouring points or
// encodings at once, one in each lane, so that two share the cost of an inverse square root.

import { addPoints, POINT } from './edwards'
import {
  absolute,
  add,
  ENCODING,
  equals,
  fromBytes,
  isNegative,
  isZero,
  LIMB,
  negate,
  negateWhere,
  PAIR,
  powerForRoot,
  select,
  sub,
  swapLanes,
  toBytes,
  transpose,
} from './field'
import { scratch } from './scratch'
import {
  D,
  D_MINUS_ONE_SQ,
  INVSQRT_A_MINUS_D,
  MINUS_ONE,
  mul,
  ONE,
  ONE_MINUS_D_SQ,
  SQRT_AD_MINUS_ONE,
  SQRT_M1,
  square,
} from './unrolled'

const x = scratch(PAIR)
const y = scratch(PAIR)
const z = scratch(PAIR)
const t = scratch(PAIR)
const s = scratch(PAIR)
const r = scratch(PAIR)
const u1 = scratch(PAIR)
const u2 = scratch(PAIR)
const v = scratch(PAIR)
const root = scratch(PAIR)
const a = scratch(PAIR)
const b = scratch(PAIR)

function readPoints(points: usize): void {
  transpose(x, y, points, points + POINT)
  transpose(t, z, points + PAIR, points + POINT + PAIR)
}

function writePoints(points: usize): void {
  transpose(points, points + POINT, x, y)
  transpose(points + PAIR, points + POINT + PAIR, t, z)
}

const check = scratch(PAIR)
const other = scratch(PAIR)

/** SQRT_RATIO_M1 (section 4.2). Sets `root`, and says where the ratio was a square. */
function sqrtRatio(numerator: usize, denominator: usize): v128 {
  square(check, denominator)
  mul(other, check, denominator)
  mul(other, other, numerator)
  square(check, check)
  mul(check, check, other)
  powerForRoot(root, check)
  mul(root, root, other)

  square(check, root)
  mul(check, check, denominator)
  const correctSign = equals(check, numerator)
  negate(other, numerator)
  const flippedSign = equals(check, other)
  mul(other, other, SQRT_M1)
  const flippedSignI = equals(check, other)
  mul(other, root, SQRT_M1)
  select(root, v128.or(flippedSign, flippedSignI), other, root)
  absolute(root, root)
  return v128.or(correctSign, flippedSign)
}

const canonical = scratch(2 * ENCODING)

/** Section 4.3.1. True only if both encodings are valid. */
export function decodeTwo(points: usize, bytes: usize): bool {
  fromBytes(s, bytes)
  toBytes(canonical, s)
  let valid = v128.not(isNegative(s))
  for (let at: usize = 0; at < 2 * ENCODING; at += LIMB) {
    valid = v128.and(valid, i64x2.eq(v128.load(canonical + at), v128.load(bytes + at)))
  }

  square(a, s)
  sub(u1, ONE, a)
  add(u2, ONE, a)
  square(b, u2)
  square(v, u1)
  mul(v, v, D)
  add(v, v, b)
  negate(v, v)
  mul(a, v, b)
  valid = v128.and(valid, sqrtRatio(ONE, a))

  mul(a, root, u2)
  mul(b, root, a)
  mul(b, b, v)
  add(x, s, s)
  mul(x, x, a)
  absolute(x, x)
  mul(y, u1, b)
  mul(t, x, y)
  memory.copy(z, ONE, PAIR)
  writePoints(points)
  return i64x2.all_true(v128.andnot(valid, v128.or(isNegative(t), isZero(y))))
}

/** Section 4.3.2. */
export function encodeTwo(bytes: usize, points: usize): void {
  readPoints(points)
  add(a, z, y)
  sub(b, z, y)
  mul(u1, a, b)
  mul(u2, x, y)
  square(a, u2)
  mul(a, a, u1)
  sqrtRatio(ONE, a)

  // From here u1 and u2 are den1 and den2, and v is z_inv.
  mul(u1, root, u1)
  mul(u2, root, u2)
  mul(v, u1, u2)
  mul(v, v, t)
  mul(a, t, v)
  const rotate = isNegative(a)
  mul(a, x, SQRT_M1)
  mul(b, y, SQRT_M1)
  select(x, rotate, b, x)
  select(y, rotate, a, y)
  mul(u1, u1, INVSQRT_A_MINUS_D)
  select(u2, rotate, u1, u2)

  mul(a, x, v)
  negateWhere(y, isNegative(a), y)
  sub(s, z, y)
  mul(s, s, u2)
  absolute(s, s)
  toBytes(bytes, s)
}

const halves = scratch(2 * POINT)

/** Section 4.3.4: MAP of each half of 64 bytes, and their sum. */
export function fromUniform(out: usize, bytes: usize): void {
  fromBytes(t, bytes)
  square(r, t)
  mul(r, r, SQRT_M1)
  add(u1, r, ONE)
  mul(u1, u1, ONE_MINUS_D_SQ)
  mul(a, r, D)
  sub(a, MINUS_ONE, a)
  add(b, r, D)
  mul(v, a, b)
  const wasSquare = sqrtRatio(u1, v)

  mul(a, root, t)
  absolute(a, a)
  negate(a, a)
  select(s, wasSquare, root, a)
  select(a, wasSquare, MINUS_ONE, r)
  sub(b, r, ONE)
  mul(a, a, b)
  mul(a, a, D_MINUS_ONE_SQ)
  sub(a, a, v)

  // w0 to w3 are u1, u2, a and b.
  add(u1, s, s)
  mul(u1, u1, v)
  mul(u2, a, SQRT_AD_MINUS_ONE)
  square(s, s)
  sub(a, ONE, s)
  add(b, ONE, s)
  mul(x, u1, b)
  mul(y, a, u2)
  mul(z, u2, b)
  mul(t, u1, a)
  writePoints(halves)
  addPoints(out, halves, halves + POINT)
}

/** Section 4.3.3: x₁·y₂ = y₁·x₂, or x₁·x₂ = y₁·y₂. */
export function pointsEqual(first: usize, second: usize): bool {
  for (let at: usize = 0; at < PAIR; at += LIMB) v128.store(a + at, swapLanes(v128.load(second + at)))
  mul(a, first, a)
  mul(b, first, second)
  transpose(a, b, a, b)
  return v128.any_true(equals(a, b))
}
