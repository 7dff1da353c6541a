import { expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { amountProofBytes, proveAmounts, verifyAmounts } from './amount-proof.ts'
import { assetTag, commit, NATIVE_ASSET } from './commitment.ts'
import { encodePoint } from './group.ts'
import { randomScalar } from './scalar.ts'
import { startTranscript } from './transcript.ts'

const random = seededRandom('amounts')
const TOKEN = random(32)

function claimOf(amounts, asset = NATIVE_ASSET) {
  const blinding = asset === NATIVE_ASSET ? 0n : randomScalar(random)
  const openings = amounts.map((amount) => ({ amount, mask: randomScalar(random) }))
  const statement = {
    transcript: startTranscript('range', 'ours'),
    commitments: openings.map(({ amount, mask }) => encodePoint(commit(asset, amount, mask))),
    tag: asset === NATIVE_ASSET ? undefined : encodePoint(assetTag(asset, blinding)),
  }
  return { ...statement, proof: proveAmounts(statement, openings, blinding, random) }
}

const coins = claimOf([0n, 2n ** 64n - 1n, 1n])
const tokens = claimOf([2n ** 53n + 1n, 0n], TOKEN)

test('coins and tokens verify in one batch, at the stated size', () => {
  expect(verifyAmounts([coins, tokens], random)).toEqual([true, true])
  expect([coins.proof.length, tokens.proof.length]).toEqual([amountProofBytes(3), amountProofBytes(2)])
})

test.each([
  ['another chain', { ...coins, transcript: startTranscript('range', 'another') }],
  ['its padding as a further output', { ...coins, commitments: [...coins.commitments, new Uint8Array(32)] }],
  ['another blinding of the tag', { ...tokens, tag: encodePoint(assetTag(TOKEN, 1n)) }],
  ['no tag', { ...tokens, tag: undefined }],
  ['the identity as tag', { ...tokens, tag: new Uint8Array(32) }],
  ['a tag that is no point', { ...tokens, tag: new Uint8Array(32).fill(0xff) }],
])('a proof fails with %s, and spoils no other', (_, claim) => {
  expect(verifyAmounts([coins, claim, tokens], random)).toEqual([true, false, true])
})
