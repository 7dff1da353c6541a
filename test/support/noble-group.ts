import { pippenger } from '@noble/curves/abstract/curve.js'
import { ristretto255, ristretto255_hasher } from '@noble/curves/ed25519.js'

const { Point } = ristretto255
const multiScalar = (scalars, points) => pippenger(Point, points, scalars)

/** The reference that the kernel is compared with: a `GroupBackend` on noble. */
export const nobleGroup = {
  decode(encodings) {
    try {
      return encodings.map((encoding) => Point.fromBytes(encoding))
    } catch {
      return undefined
    }
  },
  encode: (points) => points.map((point) => point.toBytes()),
  encodeDoubles: (points) => points.map((point) => point.double().toBytes()),
  fromUniform: (bytes) => ristretto255_hasher.deriveToCurve(bytes),
  sum: (points) => points.reduce((total, point) => total.add(point), Point.ZERO),
  subtract: (a, b) => a.subtract(b),
  equal: (a, b) => a.equals(b),
  choose: (bit, ifOne, ifZero) => (bit ? ifOne : ifZero),
  multiScalar,
  multiScalarVartime: multiScalar,
  fixedBase: (point) => point,
}
