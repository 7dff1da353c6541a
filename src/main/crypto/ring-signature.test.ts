import { describe, expect, test } from 'vitest'
import { nobleGroup } from '../../../test/support/noble-group.ts'
import { withEachWordChanged } from '../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../test/support/seeded.ts'
import { G, U } from './commitment.ts'
import { add, encodePoint, multiply, multiScalar, pointFromUniform } from './group.ts'
import { wideHash } from './hash.ts'
import { LABELS } from './labels.ts'
import { keyImage, ringSignatureBytes, signRing, verifyRing } from './ring-signature.ts'
import { decodeScalars, randomScalar } from './scalar.ts'
import { startTranscript } from './transcript.ts'

const random = seededRandom('rings')
const transcript = startTranscript('ring', 'ours')
const anyPoint = () => encodePoint(pointFromUniform(random(64)))
const NO_POINT = new Uint8Array(32).fill(0xff)

/** A true statement with that many columns beside the key, and its secret. */
function ringCase({ size = 16, index = 5, differences = 1, topic, x = randomScalar(random) } = {}) {
  const y = randomScalar(random)
  const members = Array.from({ length: size }, () => ({
    key: anyPoint(),
    commitment: anyPoint(),
    tag: anyPoint(),
  }))
  const signer = Object.assign(members[index], { key: encodePoint(multiScalar([x, y], [G, U])) })
  const statement = { members, keyImage: keyImage(x, signer.key, topic), topic }
  const secret = { index, x, y }
  const columns = [
    ['commitment', 'pseudoCommitment', 'maskDifference'],
    ['tag', 'tag', 'tagDifference'],
  ]
  for (const [ofMember, ofStatement, ofSecret] of columns.slice(0, differences)) {
    const offset = pointFromUniform(random(64))
    secret[ofSecret] = randomScalar(random)
    statement[ofStatement] = encodePoint(offset)
    signer[ofMember] = encodePoint(add(offset, multiply(secret[ofSecret], G)))
  }
  return { statement, secret, sign: () => signRing(transcript, statement, secret, random) }
}

test('any of sixteen members can sign', () => {
  for (let index = 0; index < 16; index++) {
    const differences = index % 3
    const { statement, sign } = ringCase({ index, differences })
    const signature = sign()
    expect(signature).toHaveLength(ringSignatureBytes(16, differences))
    expect(verifyRing(transcript, statement, signature)).toBe(true)
  }
})

test('a signature satisfies the documented equations, worked on noble', () => {
  const { statement, sign } = ringCase({ size: 3, index: 1 })
  const [first, ...responses] = decodeScalars(sign(), 10)
  const bound = transcript.clone().separate(LABELS.ringSignature).appendInteger('members', 3)
  bound.append('image', statement.keyImage).append('commitment', statement.pseudoCommitment)
  for (const { key, commitment } of statement.members)
    bound.append('member', key).append('member', commitment)

  const [g, u, I, pseudo] = nobleGroup.decode([
    encodePoint(G),
    encodePoint(U),
    statement.keyImage,
    statement.pseudoCommitment,
  ])
  const last = statement.members.reduce((c, { key, commitment }, i) => {
    const [sx, sy, sz] = responses.slice(3 * i)
    const [P, C] = nobleGroup.decode([key, commitment])
    const points = [
      g.multiply(sx).add(u.multiply(sy)).add(P.multiply(c)),
      nobleGroup.fromUniform(wideHash('imageBase', key)).multiply(sx).add(I.multiply(c)),
      g.multiply(sz).add(C.subtract(pseudo).multiply(c)),
    ]
    const step = bound.clone().appendInteger('index', i)
    for (const point of points) step.append('R', point.toBytes())
    return step.challenge('c')
  }, first)
  expect(last).toBe(first)
})

test('a ring of one proves a key image', () => {
  const { statement, sign } = ringCase({ size: 1, index: 0, differences: 0 })
  expect(verifyRing(transcript, statement, sign())).toBe(true)
})

test('a topic links signatures to each other, but not to another topic or to a spend', () => {
  const { statement, secret, sign } = ringCase({ differences: 0, topic: 'vote' })
  const signature = sign()
  expect(verifyRing(transcript, statement, signature)).toBe(true)
  for (const topic of ['other', '', undefined]) {
    expect(keyImage(secret.x, statement.members[secret.index].key, topic)).not.toEqual(statement.keyImage)
    expect(verifyRing(transcript, { ...statement, topic }, signature)).toBe(false)
  }
})

describe("a token input's signature", () => {
  const { statement, secret, sign } = ringCase({ size: 4, index: 2, differences: 2 })
  const { members } = statement
  const signature = sign()
  const withDecoy = (change) => ({ members: members.with(0, { ...members[0], ...change }) })

  test.each([
    ['another key image', { keyImage: anyPoint() }],
    ['a key image that is no point', { keyImage: NO_POINT }],
    ['another pseudo-commitment', { pseudoCommitment: anyPoint() }],
    ['a pseudo-commitment that is no point', { pseudoCommitment: NO_POINT }],
    ['another tag', { tag: anyPoint() }],
    ['no tag', { tag: undefined }],
    ["another decoy's key", withDecoy({ key: anyPoint() })],
    ["another decoy's commitment", withDecoy({ commitment: anyPoint() })],
    ["another decoy's tag", withDecoy({ tag: anyPoint() })],
    ['a decoy with no tag', withDecoy({ tag: undefined })],
    ['a decoy that is no point', withDecoy({ key: NO_POINT })],
    ['the members in another order', { members: members.toReversed() }],
  ])('fails with %s', (_, change) => {
    expect(verifyRing(transcript, { ...statement, ...change }, signature)).toBe(false)
  })

  test('holds as made, and fails on another chain or with any word changed', () => {
    expect(verifyRing(transcript, statement, signature)).toBe(true)
    expect(verifyRing(startTranscript('ring', 'another'), statement, signature)).toBe(false)
    for (const changed of [...withEachWordChanged(signature), signature.slice(32), signature.map(() => 0)]) {
      expect(verifyRing(transcript, statement, changed)).toBe(false)
    }
  })

  test.each(['x', 'y', 'maskDifference', 'tagDifference', 'index'])('is not made with a wrong %s', (name) => {
    const wrong = { ...secret, [name]: name === 'index' ? -1 : 1n }
    expect(() => signRing(transcript, statement, wrong, random)).toThrow(/do not open/)
  })
})

test('an empty ring, which would close on any challenge, is refused', () => {
  expect(verifyRing(transcript, { members: [], keyImage: anyPoint() }, new Uint8Array(32))).toBe(false)
})

test('the identity is no key image', () => {
  expect(ringCase({ x: 0n }).sign).toThrow(/invalid point/)
})
