// What ../wasm-group.ts calls. The caller owns all memory from `heapStart` on, and passes addresses within it.

import { addPoints, POINT, setIdentity } from './edwards'
import { ENCODING } from './field'
import { decodeTwo, encodeTwo } from './ristretto'
import { copyWhere } from './secret-sum'

export { POINT, subtractPoints } from './edwards'
export { encodeDoubles } from './encode-doubles'
export { publicSum } from './public-sum'
export { fromUniform, pointsEqual } from './ristretto'
export { wipeScratch } from './scratch'
export { secretSum } from './secret-sum'
export { fillFixedTable, FIXED_TABLE } from './tables'
export { TERM, TERM_SCALAR, TERM_TABLE } from './term'

export function heapStart(): usize {
  return (__heap_base + 63) & ~63
}

/** Both arrays must have room for an even count, and the spare encoding must be zeros. */
export function decodeAll(points: usize, bytes: usize, count: usize): bool {
  for (let i: usize = 0; i < count; i += 2)
    if (!decodeTwo(points + i * POINT, bytes + i * ENCODING)) return false
  return true
}

/** Both arrays must have room for an even count. */
export function encodeAll(bytes: usize, points: usize, count: usize): void {
  for (let i: usize = 0; i < count; i += 2) encodeTwo(bytes + i * ENCODING, points + i * POINT)
}

export function sumAll(out: usize, points: usize, count: usize): void {
  setIdentity(out)
  for (let i: usize = 0; i < count; i++) addPoints(out, out, points + i * POINT)
}

export function copyIf(out: usize, point: usize, bit: i32): void {
  copyWhere(out, point, i32x4.splat(-bit))
}
