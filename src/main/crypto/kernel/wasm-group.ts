import { ORDER, type Scalar } from '../scalar.ts'
import { WORD_BYTES } from '../words.ts'
import type { GroupBackend } from './backend.ts'
import { borrow, keep, kernel, views } from './instance.ts'

/** A point lives on the JavaScript heap, where it is collected, and is copied in for each call. */
export interface WasmPoint {
  readonly limbs: readonly number[]
  /** Present on a fixed base: the address of its table, or 0 until its first use. */
  table: number | undefined
}

const POINT = kernel.POINT.value
const TERM = kernel.TERM.value
const TERM_TABLE = kernel.TERM_TABLE.value
const TERM_SCALAR = kernel.TERM_SCALAR.value
const UNIFORM_BYTES = 64

/** A plain array of doubles is several times cheaper to make than a typed array of this size. */
const BLANK = Array.from({ length: POINT / 8 }, () => 0.5)

function readPoint(at: number): WasmPoint {
  const { doubles } = views
  const limbs = BLANK.slice()
  for (let i = 0, from = at >>> 3; i < limbs.length; i++) limbs[i] = doubles[from + i]!
  return { limbs, table: undefined }
}

function writePoint(at: number, { limbs }: WasmPoint): void {
  const { doubles } = views
  for (let i = 0, to = at >>> 3; i < limbs.length; i++) doubles[to + i] = limbs[i]!
}

function writeScalar(at: number, scalar: Scalar): void {
  if (scalar < 0n || scalar >= ORDER) throw new RangeError('A scalar must be reduced before it multiplies.')
  for (let i = 0; i < 4; i++, scalar >>= 64n) views.words[(at >>> 3) + i] = scalar
}

/** Lays the points out in a row, with `spare` bytes after them. */
function withPoints<Result>(
  points: readonly WasmPoint[],
  spare: number,
  use: (first: number, end: number) => Result,
): Result {
  return borrow(points.length * POINT + spare, (first) => {
    points.forEach((point, i) => writePoint(first + i * POINT, point))
    return use(first, first + points.length * POINT)
  })
}

function buildTable(point: WasmPoint): void {
  const table = keep(kernel.FIXED_TABLE.value)
  withPoints([point], 0, (at) => kernel.fillFixedTable(table, at))
  point.table = table
}

function sumOfMultiples(method: 'secretSum' | 'publicSum') {
  return (scalars: readonly Scalar[], points: readonly WasmPoint[]): WasmPoint => {
    if (scalars.length !== points.length) throw new RangeError('Each point takes one scalar.')
    for (const point of points) if (point.table === 0) buildTable(point)
    return borrow(POINT + points.length * TERM, (out) => {
      points.forEach((point, i) => {
        const term = out + POINT + i * TERM
        writePoint(term, point)
        writeScalar(term + TERM_SCALAR, scalars[i]!)
        views.addresses[(term + TERM_TABLE) >>> 2] = point.table ?? 0
      })
      kernel[method](out, out + POINT, points.length)
      return readPoint(out)
    })
  }
}

/** The kernel codes points two at a time. */
const evenCount = ({ length }: readonly unknown[]) => length + (length & 1)

/** After the points come one more, to fill the last two, then the encodings, then spare room. */
function encodeWith(
  points: readonly WasmPoint[],
  encode: (bytes: number, first: number, spare: number) => void,
) {
  return withPoints(points, POINT + evenCount(points) * (WORD_BYTES + POINT), (first, end) => {
    const bytes = end + POINT
    encode(bytes, first, bytes + evenCount(points) * WORD_BYTES)
    return points.map((_, i) => views.bytes.slice(bytes + i * WORD_BYTES, bytes + (i + 1) * WORD_BYTES))
  })
}

export const wasmGroup: GroupBackend<WasmPoint> = {
  decode(encodings) {
    if (encodings.some((encoding) => encoding.length !== WORD_BYTES)) return undefined
    return borrow(evenCount(encodings) * (POINT + WORD_BYTES), (points) => {
      const bytes = points + evenCount(encodings) * POINT
      encodings.forEach((encoding, i) => views.bytes.set(encoding, bytes + i * WORD_BYTES))
      if (!kernel.decodeAll(points, bytes, encodings.length)) return undefined
      return encodings.map((_, i) => readPoint(points + i * POINT))
    })
  },

  encode: (points) => encodeWith(points, (bytes, first) => kernel.encodeAll(bytes, first, points.length)),

  encodeDoubles: (points) =>
    encodeWith(points, (bytes, first, spare) => kernel.encodeDoubles(bytes, first, points.length, spare)),

  fromUniform(bytes) {
    if (bytes.length !== UNIFORM_BYTES) throw new RangeError('A uniform point takes 64 bytes.')
    return borrow(POINT + UNIFORM_BYTES, (out) => {
      views.bytes.set(bytes, out + POINT)
      kernel.fromUniform(out, out + POINT)
      return readPoint(out)
    })
  },

  sum: (points) =>
    withPoints(points, POINT, (first, out) => {
      kernel.sumAll(out, first, points.length)
      return readPoint(out)
    }),

  subtract: (a, b) =>
    withPoints([a, b], 0, (at) => {
      kernel.subtractPoints(at, at, at + POINT)
      return readPoint(at)
    }),

  equal: (a, b) => withPoints([a, b], 0, (at) => kernel.pointsEqual(at, at + POINT) !== 0),

  choose: (bit, ifOne, ifZero) =>
    withPoints([ifZero, ifOne], 0, (at) => {
      kernel.copyIf(at, at + POINT, bit & 1)
      return readPoint(at)
    }),

  multiScalar: sumOfMultiples('secretSum'),
  multiScalarVartime: sumOfMultiples('publicSum'),
  fixedBase: ({ limbs }) => ({ limbs, table: 0 }),
}
