// The curve −x² + y² = 1 + d·x²·y² in extended coordinates, with the complete formulas of Hisil, Wong, Carter
// and Dawson. Their products come in fours, so each point operation is four products of pairs.
//
// A point is the pairs (X, Y) and (T, Z), all of size 1. An addend is a point made ready to be added: the
// pairs (Y − X, Y + X) and (2d·T, 2Z). Every function takes constant time, and its output may be an input.

import { firstLanes, LIMB, PAIR, secondLanes, swapLanes } from './field'
import { FORMULA_SCRATCH, scratch } from './scratch'
import { mul, square, TWO_D_AND_TWO } from './unrolled'

export const POINT: usize = 2 * PAIR

// V8 rebuilds a vector literal at every use, which costs more than a load.
const MINUS_PLUS = memory.data<f64>([-1, 1], 16)
const ONE_TWO = memory.data<f64>([1, 2], 16)

const eh = FORMULA_SCRATCH
const fg = eh + PAIR
const ef = fg + PAIR
const hg = ef + PAIR

/** From (a, b) to (b − a, b + a). */
function differenceAndSum(limb: v128): v128 {
  return f64x2.relaxed_madd(limb, v128.load(MINUS_PLUS), swapLanes(limb))
}

export function setIdentity(out: usize): void {
  memory.fill(out, 0, POINT)
  v128.store(out, f64x2(0, 1))
  v128.store(out + PAIR, f64x2(0, 1))
}

export function toAddend(out: usize, point: usize): void {
  for (let at: usize = 0; at < PAIR; at += LIMB) v128.store(out + at, differenceAndSum(v128.load(point + at)))
  mul(out + PAIR, point + PAIR, TWO_D_AND_TWO)
}

export function setIdentityAddend(out: usize): void {
  memory.fill(out, 0, POINT)
  v128.store(out, f64x2(1, 1))
  v128.store(out + PAIR, f64x2(0, 2))
}

/** `negative` is 0 or −1. Negation swaps Y − X with Y + X, and turns the sign of T. */
export function negateAddendIf(out: usize, addend: usize, negative: i32): void {
  const mask = i32x4.splat(negative)
  const sign = v128.and(mask, f64x2(-0.0, 0))
  for (let at: usize = 0; at < PAIR; at += LIMB) {
    const limb = v128.load(addend + at)
    v128.store(out + at, v128.bitselect(swapLanes(limb), limb, mask))
    v128.store(out + at, v128.xor(v128.load(addend + at, PAIR), sign), PAIR)
  }
}

function storeFactors(at: usize, limbEH: v128, limbFG: v128): void {
  v128.store(eh + at, limbEH)
  v128.store(fg + at, limbFG)
  v128.store(ef + at, firstLanes(limbEH, limbFG))
  v128.store(hg + at, secondLanes(limbEH, limbFG))
}

/** Both formulas end with X = E·F, Y = H·G, T = E·H and Z = F·G. */
function multiplyFactors(out: usize): void {
  mul(out, eh, fg)
  mul(out + PAIR, ef, hg)
}

/** (A, B) and (C, D) are the products of like pairs; E, H = B ∓ A and F, G = D ∓ C. */
export function addAddend(out: usize, point: usize, addend: usize): void {
  for (let at: usize = 0; at < PAIR; at += LIMB) v128.store(eh + at, differenceAndSum(v128.load(point + at)))
  mul(fg, point + PAIR, addend + PAIR)
  mul(eh, eh, addend)
  for (let at: usize = 0; at < PAIR; at += LIMB) {
    storeFactors(at, differenceAndSum(v128.load(eh + at)), differenceAndSum(v128.load(fg + at)))
  }
  multiplyFactors(out)
}

/** G, H = Y² ∓ X², E = (X + Y)² − H and F = 2Z² − G. E·F, of sizes 3 and 4, is the largest product. */
export function double(out: usize, point: usize): void {
  for (let at: usize = 0; at < PAIR; at += LIMB) {
    const xy = v128.load(point + at)
    v128.store(fg + at, secondLanes(f64x2.add(xy, swapLanes(xy)), v128.load(point + at, PAIR)))
  }
  square(eh, point)
  square(fg, fg)
  for (let at: usize = 0; at < PAIR; at += LIMB) {
    const limbHG = swapLanes(differenceAndSum(v128.load(eh + at)))
    const limbEF = f64x2.sub(f64x2.mul(v128.load(fg + at), v128.load(ONE_TWO)), limbHG)
    storeFactors(at, firstLanes(limbEF, limbHG), secondLanes(limbEF, limbHG))
  }
  multiplyFactors(out)
}

const prepared = scratch(POINT)

export function addPoints(out: usize, a: usize, b: usize): void {
  toAddend(prepared, b)
  addAddend(out, a, prepared)
}

export function subtractAddend(out: usize, point: usize, addend: usize): void {
  negateAddendIf(prepared, addend, -1)
  addAddend(out, point, prepared)
}

export function subtractPoints(out: usize, a: usize, b: usize): void {
  toAddend(prepared, b)
  subtractAddend(out, a, prepared)
}
