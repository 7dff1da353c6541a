import type { Scalar } from '../scalar.ts'

/** What an implementation of ristretto255 provides. group.ts builds the rest from it. */
export interface GroupBackend<Point> {
  /** Gives nothing if any encoding is invalid. */
  decode(encodings: readonly Uint8Array[]): Point[] | undefined
  encode(points: readonly Point[]): Uint8Array[]
  encodeDoubles(points: readonly Point[]): Uint8Array[]
  fromUniform(bytes: Uint8Array): Point
  sum(points: readonly Point[]): Point
  subtract(a: Point, b: Point): Point
  equal(a: Point, b: Point): boolean
  choose(bit: number, ifOne: Point, ifZero: Point): Point
  multiScalar(scalars: readonly Scalar[], points: readonly Point[]): Point
  multiScalarVartime(scalars: readonly Scalar[], points: readonly Point[]): Point
  fixedBase(point: Point): Point
}
