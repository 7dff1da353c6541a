import { expect, it } from 'vitest'
import { SignedChain, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { VoteJson } from '../../ledger/consensus/block-json.ts'
import { voteAt } from '../../ledger/consensus/commit.ts'
import { PublicKeyJson } from '../../ledger/consensus/json.ts'
import { checkDoubleSigning, writeFork } from './double-signing.ts'

const chain = new SignedChain()
chain.idle(1)
const four = signersOf('a', 'b', 'c', 'd')
const signed = (changes, ...rest) => signHeader({ ...chain.tip.header, ...changes }, ...rest)
const [ours, theirs] = [signed({}, four, { absent: [0] }), signed({ time: 5n }, four, { absent: [3] })]
const check = (a, b) => checkDoubleSigning(JSON.parse(Buffer.from(writeFork(a, b))))

it('names exactly the validators who signed both blocks', () => {
  expect(check(ours, theirs)).toMatchObject({
    valid: true,
    culprits: [four[1].consensusKey, four[2].consensusKey],
  })
})

it('takes a higher block that is not the later one, from version 2 on', () => {
  const higher = signed({ height: 2 }, four)
  for (const verdict of [check(ours, higher), check(higher, ours)]) expect(verdict.valid).toBe(true)
  const file = JSON.parse(Buffer.from(writeFork(ours, higher)))
  expect(checkDoubleSigning({ ...file, version: 1 }).reason).toMatch(/one height/)
})

it('refuses blocks that do not conflict, or that strangers or too few signed', () => {
  expect(check(ours, signed({}, four)).reason).toMatch(/the same/)
  const later = signed({ height: 2, time: ours.header.time + 1n }, four)
  for (const verdict of [check(ours, later), check(later, ours)]) expect(verdict.reason).toMatch(/hold both/)
  expect(check(ours, signed({ chainId: 'other' }, four)).reason).toMatch(/one network/)
  expect(check(ours, signed({}, signersOf('stranger'))).reason).toMatch(/No validator signed both/)
  expect(check(ours, signed({ time: 5n }, four, { absent: [0, 1] })).reason).toMatch(/two thirds/)
  expect(() => checkDoubleSigning({ kind: 'double-signing', version: 1 })).toThrow(
    /cannot be read at "blocks"/,
  )
})

it('takes two votes of one key, and no others', () => {
  const checkVotes = (...votes) =>
    checkDoubleSigning({
      kind: 'double-signing',
      version: 1,
      chain_id: chain.chainId,
      pub_key: PublicKeyJson.encode(four[1].consensusKey),
      votes: votes.map((vote) => VoteJson.encode(vote)),
    })
  const [first, second] = [ours, theirs].map(({ commit }) => voteAt(commit, 1))
  expect(checkVotes(first, second)).toMatchObject({ valid: true, height: 1 })
  expect(checkVotes(first, first).reason).toMatch(/two different blocks/)
  expect(checkVotes(first, { ...second, signature: first.signature }).reason).toMatch(/not signed/)
  expect(checkVotes(first, voteAt(theirs.commit, 2)).reason).toMatch(/not signed/)
})
