import { expect, it } from 'vitest'
import { SignedChain, signerOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { hashCommit } from './commit.ts'
import { hashHeader } from './header.ts'
import { parseTime } from './time.ts'
import { hashSigners } from './validator-set.ts'
import { flawOf } from './verifier.ts'

const varint = (value) =>
  value < 128n ? [Number(value)] : [Number(value % 128n) + 128, ...varint(value >> 7n)]

it('hashes a voting power of any size as CometBFT does', () => {
  const signer = signerOf('founder')
  for (let bits = 1n; bits < 61n; bits++) {
    for (const power of [2n ** bits - 1n, 2n ** bits, 3n * 2n ** (bits - 1n)]) {
      const leaf = sha256([0], [10, 34, 10, 32], signer.consensusKey, [16], varint(power))
      expect(hashSigners([{ ...signer, power }]), `${power}`).toEqual(leaf)
    }
  }
})

it('binds the time of a header and of a vote from 2038 on', () => {
  const chain = new SignedChain()
  chain.idle(1)
  const time = parseTime('2040-01-01T00:00:00Z')
  const later = time + 256n * 10n ** 9n
  const block = signHeader({ ...chain.tip.header, time }, chain.tip.validators)
  const commit = { ...block.commit, signatures: [{ ...block.commit.signatures[0], time: later }] }
  expect(flawOf(block)).toBeUndefined()
  expect(hashHeader({ ...block.header, time: later })).not.toEqual(hashHeader(block.header))
  expect(hashCommit(commit)).not.toEqual(hashCommit(block.commit))
  expect(flawOf({ ...block, commit })).toMatch(/signatures is false/)
})
