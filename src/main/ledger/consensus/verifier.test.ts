import { hexToBytes } from '@noble/hashes/utils.js'
import { describe, expect, it } from 'vitest'
import { SignedChain, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { voteAt } from './commit.ts'
import { SignerJson } from './json.ts'
import { trustIn, verifyStep } from './verifier.ts'
import { isSignedBy } from './vote.ts'

describe('one step', () => {
  const chain = new SignedChain()
  chain.idle(1)
  const three = signersOf('a', 'b', 'c')
  const at = (height, ...rest) => signHeader({ ...chain.tip.header, height, time: BigInt(height) }, ...rest)
  const step = (block, clock) =>
    verifyStep(trustIn(at(1, three)), block, { now: 50n, trustingPeriod: 99n, drift: 0n, ...clock })

  it('rejects a commit with exactly two thirds', () => {
    expect(step(at(2, three)).verdict).toBe('SUCCESS')
    expect(step(at(2, three, { absent: [1] })).reason).toMatch(/two thirds/)
  })

  it("rejects a header that bears another block's commit", () => {
    const block = at(2, three)
    const header = { ...block.header, appHash: new Uint8Array(32) }
    expect(step({ ...block, header }).reason).toMatch(/for another block/)
  })

  it('does not skip on exactly one third of the trusted power', () => {
    expect(step(at(5, signersOf('a', 'x'))).verdict).toBe('NOT_ENOUGH_TRUST')
    expect(step(at(5, signersOf('a', 'b', 'x'))).verdict).toBe('SUCCESS')
  })

  it("counts no vote twice, and none under a trusted validator's address", () => {
    const [a, x] = [signersOf('a')[0], signersOf('x')[0]]
    expect(step(at(5, [a, a])).reason).toMatch(/repeats a validator/)
    const block = at(5, [a, x])
    block.commit.signatures[1].validator = signersOf('b')[0].id
    expect(step(block).reason).toMatch(/outside its validator set/)
    expect(
      SignerJson.safeParse({ ...SignerJson.encode(x), address: SignerJson.encode(a).address }).success,
    ).toBe(false)
  })

  it('tells a fault of the clock from a false header', () => {
    expect(step(at(2, three), { now: 100n }).cause).toBe('expired')
    expect(step(at(50, three)).cause).toBe('future')
    expect(step(at(50, signersOf('x'))).verdict).toBe('NOT_ENOUGH_TRUST')
  })

  it('follows ZIP 215: a non-canonical point passes, and a scalar past the order does not', () => {
    const vote = voteAt(chain.tip.commit, 0)
    const identity = `ee${'ff'.repeat(30)}7f`
    const order = `edd3f55c1a631258d69cf7a2def9de14${'00'.repeat(15)}10`
    const passes = (scalar) =>
      isSignedBy(hexToBytes(identity), 'any', { ...vote, signature: hexToBytes(identity + scalar) })
    expect([passes('00'.repeat(32)), passes(order)]).toEqual([true, false])
  })
})
