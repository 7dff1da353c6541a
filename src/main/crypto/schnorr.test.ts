import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js'
import { expect, test } from 'vitest'
import { withEachWordChanged } from '../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../test/support/seeded.ts'
import { commit, G, NATIVE_ASSET, U } from './commitment.ts'
import { encodePoint, multiScalar, sum } from './group.ts'
import { ORDER, randomScalar } from './scalar.ts'
import {
  BALANCE_SIGNATURE_BYTES,
  OWNER_SIGNATURE_BYTES,
  signAsOwner,
  signBalance,
  verifyBalance,
  verifyOwner,
} from './schnorr.ts'
import { startTranscript } from './transcript.ts'

const random = seededRandom('schnorr')
const transcript = startTranscript('balance', 'ours')
const [x, y] = [randomScalar(random), randomScalar(random)]
const key = encodePoint(multiScalar([x, y], [G, U]))

test('a balance signature holds only if no value is left over', () => {
  const signature = signBalance(transcript, x, random)
  expect(signature).toHaveLength(BALANCE_SIGNATURE_BYTES)
  expect(verifyBalance(transcript, commit(NATIVE_ASSET, 0n, x), signature)).toBe(true)
  expect(verifyBalance(transcript, commit(NATIVE_ASSET, 1n, x), signature)).toBe(false)
  expect(verifyBalance(transcript, sum([]), signBalance(transcript, 0n, random))).toBe(true)
})

test("an owner's signature holds for one key and transcript, in one encoding", () => {
  const signature = signAsOwner(transcript, { x, y }, random)
  expect(signature).toHaveLength(OWNER_SIGNATURE_BYTES)
  expect(verifyOwner(transcript, key, signature)).toBe(true)
  expect(verifyOwner(startTranscript('balance', 'another'), key, signature)).toBe(false)
  for (const other of [encodePoint(G), new Uint8Array(32).fill(0xff)]) {
    expect(verifyOwner(transcript, other, signature)).toBe(false)
  }
  const unreduced = signature.slice()
  unreduced.set(numberToBytesLE(bytesToNumberLE(signature.subarray(64)) + ORDER, 32), 64)
  for (const changed of [...withEachWordChanged(signature), unreduced, signature.slice(0, 64)]) {
    expect(verifyOwner(transcript, key, changed)).toBe(false)
  }
})

test('nobody owns the identity', () => {
  const signature = signAsOwner(transcript, { x: 0n, y: 0n }, random)
  expect(verifyOwner(transcript, encodePoint(sum([])), signature)).toBe(false)
})
