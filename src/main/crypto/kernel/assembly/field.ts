// Arithmetic modulo p = 2^255 − 19, on two elements at once: a "pair", with one element in each SIMD lane.
//
// An element is the sum of twelve doubles, of which the i-th is a multiple of 2^⌈21.25·i⌉. No operation ever
// rounds. What `mul`, `square` and `carry` give has size 1: each limb is within half the next one's unit.
// Sizes add under `add` and `sub`, and the sizes of two factors may multiply to at most 16.
//
// Nothing here branches on, or indexes by, an element. A condition is a mask with all bits set in a true lane.
// './unrolled' is written at build time by scripts/kernel-unrolled.ts, which also proves the bound above.

import { scratch } from './scratch'
import { carry, mul, OFFSETS, ROUNDERS, square, ZERO } from './unrolled'

const LIMBS: usize = 12
export const LIMB: usize = 16
export const PAIR: usize = LIMBS * LIMB
export const ENCODING: usize = 32

export function add(out: usize, a: usize, b: usize): void {
  for (let at: usize = 0; at < PAIR; at += LIMB)
    v128.store(out + at, f64x2.add(v128.load(a + at), v128.load(b + at)))
}

export function sub(out: usize, a: usize, b: usize): void {
  for (let at: usize = 0; at < PAIR; at += LIMB)
    v128.store(out + at, f64x2.sub(v128.load(a + at), v128.load(b + at)))
}

export function select(out: usize, mask: v128, ifSet: usize, ifClear: usize): void {
  for (let at: usize = 0; at < PAIR; at += LIMB) {
    v128.store(out + at, v128.bitselect(v128.load(ifSet + at), v128.load(ifClear + at), mask))
  }
}

export function negateWhere(out: usize, mask: v128, a: usize): void {
  const sign = i64x2.shl(mask, 63)
  for (let at: usize = 0; at < PAIR; at += LIMB) v128.store(out + at, v128.xor(v128.load(a + at), sign))
}

export function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2)
}

export function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3)
}

export function swapLanes(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0)
}

/** From (a₀, a₁) and (b₀, b₁) to (a₀, b₀) and (a₁, b₁). */
export function transpose(outFirst: usize, outSecond: usize, a: usize, b: usize): void {
  for (let at: usize = 0; at < PAIR; at += LIMB) {
    const limbA = v128.load(a + at)
    const limbB = v128.load(b + at)
    v128.store(outFirst + at, firstLanes(limbA, limbB))
    v128.store(outSecond + at, secondLanes(limbA, limbB))
  }
}

function offsetOf(limb: usize): i32 {
  return load<i32>(OFFSETS + 4 * limb)
}

function widthOf(limb: usize): i32 {
  return offsetOf(limb + 1) - offsetOf(limb)
}

function maskOf(limb: usize): v128 {
  return i64x2.splat(((<i64>1) << (<i64>widthOf(limb))) - 1)
}

/** A limb plus its rounder has the limb's integer value in the low bits of its mantissa. */
function rounderOf(limb: usize): v128 {
  return v128.load(ROUNDERS + limb * LIMB)
}

const digits = scratch(PAIR)

/** Leaves the least non-negative residue in `digits`, as unsigned integer limbs. */
function freeze(a: usize): void {
  carry(digits, a)
  let borrow = i64x2.splat(0)
  for (let i: usize = 0; i < LIMBS; i++) {
    const digit = i64x2.sub(f64x2.add(v128.load(digits + i * LIMB), rounderOf(i)), rounderOf(i))
    v128.store(digits + i * LIMB, digit)
    borrow = i64x2.shr_s(i64x2.add(digit, borrow), widthOf(i))
  }
  // A carried element lies between −p and p. To add p to a negative one, take 19 off modulo 2^255.
  let carried = v128.and(borrow, i64x2.splat(-19))
  for (let i: usize = 0; i < LIMBS; i++) {
    const digit = i64x2.add(v128.load(digits + i * LIMB), carried)
    v128.store(digits + i * LIMB, v128.and(digit, maskOf(i)))
    carried = i64x2.shr_s(digit, widthOf(i))
  }
}

/** RFC 9496 calls the odd residues negative. */
export function isNegative(a: usize): v128 {
  freeze(a)
  return i64x2.neg(v128.and(v128.load(digits), i64x2.splat(1)))
}

export function isZero(a: usize): v128 {
  freeze(a)
  let bits = i64x2.splat(0)
  for (let at: usize = 0; at < PAIR; at += LIMB) bits = v128.or(bits, v128.load(digits + at))
  return i64x2.eq(bits, i64x2.splat(0))
}

export function equals(a: usize, b: usize): v128 {
  sub(digits, a, b)
  return isZero(digits)
}

export function negate(out: usize, a: usize): void {
  sub(out, ZERO, a)
}

export function absolute(out: usize, a: usize): void {
  negateWhere(out, isNegative(a), a)
}

/** Where a limb's 32-bit window starts in an encoding. The last is moved back, to stay inside. */
function byteOf(limb: usize): i32 {
  return min(offsetOf(limb) >> 3, <i32>ENCODING - 4)
}

/** Reads two little-endian encodings, one after the other, and ignores the top bit of each. */
export function fromBytes(out: usize, bytes: usize): void {
  for (let i: usize = 0; i < LIMBS; i++) {
    const at = bytes + byteOf(i)
    const windows = i64x2(<i64>load<u32>(at), <i64>load<u32>(at + ENCODING))
    const digit = v128.and(i64x2.shr_u(windows, offsetOf(i) - 8 * byteOf(i)), maskOf(i))
    v128.store(out + i * LIMB, f64x2.sub(i64x2.add(digit, rounderOf(i)), rounderOf(i)))
  }
  carry(out, out)
}

export function toBytes(bytes: usize, a: usize): void {
  freeze(a)
  memory.fill(bytes, 0, 2 * ENCODING)
  for (let i: usize = 0; i < LIMBS; i++) {
    const at = bytes + byteOf(i)
    const windows = i64x2.shl(v128.load(digits + i * LIMB), offsetOf(i) - 8 * byteOf(i))
    store<u32>(at, load<u32>(at) | (<u32>i64x2.extract_lane(windows, 0)))
    store<u32>(at + ENCODING, load<u32>(at + ENCODING) | (<u32>i64x2.extract_lane(windows, 1)))
  }
}

const shifted = scratch(PAIR)
const ones5 = scratch(PAIR)
const ones25 = scratch(PAIR)
const run = scratch(PAIR)

/** a^(2^count)·b. */
function squareThenMul(out: usize, a: usize, count: i32, b: usize): void {
  square(shifted, a)
  for (let i = 1; i < count; i++) square(shifted, shifted)
  mul(out, shifted, b)
}

/** a^((p − 5)/8). In binary the exponent is 250 ones and then 01; `onesN` is a to the power of N ones. */
export function powerForRoot(out: usize, a: usize): void {
  squareThenMul(run, a, 1, a)
  squareThenMul(run, run, 2, run)
  squareThenMul(ones5, run, 1, a)
  squareThenMul(run, ones5, 5, ones5)
  squareThenMul(run, run, 10, run)
  squareThenMul(ones25, run, 5, ones5)
  squareThenMul(run, ones25, 25, ones25)
  squareThenMul(run, run, 50, run)
  squareThenMul(run, run, 25, ones25)
  squareThenMul(run, run, 125, run)
  squareThenMul(out, run, 2, a)
}

/** a^(p − 2), where p − 2 = 8·(p − 5)/8 + 3. The output may not be the input. */
export function invert(out: usize, a: usize): void {
  powerForRoot(out, a)
  squareThenMul(out, out, 2, a)
  squareThenMul(out, out, 1, a)
}
