import { addAddend, double, POINT, toAddend } from './edwards'
import { scratch } from './scratch'

/** Secret scalars are read in signed digits of this many bits, which choose from a row of eight addends. */
export const WINDOW = 4
export const WINDOWS = 64
export const ROW: usize = 8 * POINT

/** A fixed base has a row for each window, and then 64 odd multiples for public scalars. */
export const FIXED_NAF_WIDTH = 8
export const FIXED_ODD_MULTIPLES: usize = WINDOWS * ROW
export const FIXED_TABLE: usize = FIXED_ODD_MULTIPLES + 64 * POINT

/** Straus's method takes this many terms at a time, so that their rows stay in the cache. */
export const CHUNK: usize = 64
/** A row for each term of a chunk, or Pippenger's buckets. */
export const WORKSPACE = memory.data(<i32>(CHUNK * ROW), 16)

const running = scratch(POINT)
const stride = scratch(POINT)
const power = scratch(POINT)

/** Fills `bytes` with the addends of point, point + step, point + 2·step, … */
function fillProgression(out: usize, bytes: usize, point: usize, step: usize): void {
  toAddend(out, point)
  for (let at = POINT; at < bytes; at += POINT) {
    addAddend(running, at === POINT ? point : running, step)
    toAddend(out + at, running)
  }
}

/** P, 2P, …, 8P. The step is the row's own first entry. */
export function fillRow(out: usize, point: usize): void {
  fillProgression(out, ROW, point, out)
}

/** P, 3P, 5P, … */
export function fillOddMultiples(out: usize, bytes: usize, point: usize): void {
  double(stride, point)
  toAddend(stride, stride)
  fillProgression(out, bytes, point, stride)
}

export function fillFixedTable(out: usize, point: usize): void {
  memory.copy(power, point, POINT)
  for (let window = 0; window < WINDOWS; window++) {
    fillRow(out + window * ROW, power)
    for (let i = 0; i < WINDOW; i++) double(power, power)
  }
  fillOddMultiples(out + FIXED_ODD_MULTIPLES, FIXED_TABLE - FIXED_ODD_MULTIPLES, point)
}
