import { expect, test } from 'vitest'
import { COIN, TestChain } from '../../../test/support/chain.ts'
import { altered } from '../../../test/support/forgery.ts'
import { withBitFlipped } from '../../../test/support/proof-cases.ts'
import { StakingChain } from '../../../test/support/staking-chain.ts'
import { admitTransaction, selectTransactions } from './admission.ts'
import { executeBlock, proofTasks, replayBlock } from './block.ts'
import { stakingSlots } from './features/staking/records.ts'
import { sameBytes } from './fields.ts'
import { MAX_BLOCK_BYTES } from './limits.ts'
import { fillerNotes, FILLERS, PoolNote } from './notes.ts'
import { read, slots, totalSupply } from './records.ts'
import { appHashOf } from './state/snapshot.ts'
import { recordWitness, witnessState } from './state/witness.ts'
import { WorkingState } from './state/working-state.ts'
import { notesOf } from './transaction/transaction.ts'

const codesOf = ({ outcomes }) => outcomes.map(({ refusal }) => refusal?.code ?? 'accepted')
const next = (chain) => ({ height: chain.height + 1, time: chain.time + 1000 })

function withMembers(count, options) {
  const chain = new TestChain(options)
  const members = Array.from({ length: count }, (_, i) => chain.wallet(`member ${i}`))
  const payments = members.map((to) => ({ to, amount: 100n * COIN }))
  chain.confirm(chain.founder.prove(chain.founder.draft({ payments })))
  return { chain, members }
}

test('an idle block, votes and refused transactions included, leaves the app hash unchanged', () => {
  const chain = new StakingChain()
  const before = chain.state.appHash()
  const signers = [chain.founders[0].id]
  expect(chain.run([], { signers }).appHash).toEqual(before)
  expect(chain.run([Uint8Array.of(1), chain.blank(undefined, { fee: 0n })], { signers }).appHash).toEqual(
    before,
  )
  expect(chain.run([], { signers, after: 3_600_000 }).appHash).not.toEqual(before)
})

test('one false range proof in a batch spoils no other, and leaves no trace', () => {
  const { chain, members } = withMembers(4)
  const payments = members.map((member) => member.pay(chain.founder, COIN))
  const spoiled = altered(
    payments[2],
    (_, { bundles }) => (bundles[0].range = withBitFlipped(bundles[0].range, -32)),
  )
  const without = replayBlock(
    new WorkingState(chain.state.snapshot()),
    {
      ...next(chain),
      transactions: payments.toSpliced(2, 1).map(({ bytes }) => bytes),
      signers: [],
      evidence: [],
    },
    chain.random,
  )
  const result = chain.run(payments.with(2, spoiled), { signers: [] })
  expect(codesOf(result)).toEqual(['accepted', 'accepted', 'invalid_range_proof', 'accepted'])
  expect(result.appHash).toEqual(without.appHash)
})

test('a block does not run without a verdict, and a known verdict needs no task', () => {
  const { chain, members } = withMembers(2)
  const transactions = members.map((member) => member.pay(chain.founder, 1n).bytes)
  expect(proofTasks(chain.state, transactions, (index) => index === 0).map(Boolean)).toEqual([false, true])
  const block = { ...next(chain), transactions, signers: [], evidence: [] }
  expect(() => executeBlock(chain.state, block, [true])).toThrow('were not checked')
})

test('what passes the size of a block is refused, and is never selected', () => {
  const chain = new StakingChain()
  const transactions = Array.from({ length: 300 }, () => chain.blank())
  const room = Math.floor(MAX_BLOCK_BYTES / transactions[0].length)
  expect(selectTransactions(chain.state.snapshot(), transactions, next(chain))).toHaveLength(room)
  expect(proofTasks(chain.state, transactions).filter(Boolean)).toHaveLength(room)
  expect(codesOf(chain.run(transactions))).toEqual(
    transactions.map((_, i) => (i < room ? 'accepted' : 'block_full')),
  )
})

test('two spends of one note are each admitted, share a claim, and only one is selected', () => {
  const { chain, members } = withMembers(1)
  const rivals = [1n, 2n].map((amount) => members[0].pay(chain.founder, amount).bytes)
  const snapshot = chain.state.snapshot()
  const [first, second] = rivals.map((bytes) => admitTransaction(snapshot, bytes, next(chain)))
  expect(first.claims).toEqual(second.claims)
  expect(first.feeRate).toBe(read(chain.state, slots.parameters).minimumFeeRate)
  expect(selectTransactions(snapshot, rivals, next(chain))).toEqual([rivals[0]])
  chain.run([rivals[0]])
  expect(() => admitTransaction(chain.state.snapshot(), rivals[1], next(chain))).toThrow(
    expect.objectContaining({ code: 'double_spend' }),
  )
})

test('over random payments, balances and fees make the supply, and the stream and witnesses tell the same', () => {
  const { chain, members } = withMembers(4, { parameters: { epochPeriod: 3000 } })
  const draw = (bound) => chain.random(1)[0] % bound
  chain.confirm(members[0].stake(read(chain.state, stakingSlots.registry)[0], COIN))
  for (let round = 0; round < 4; round++) {
    const payments = members.map((member) =>
      member.pay(members[draw(4)], (member.balance() * BigInt(draw(200))) / 256n),
    )
    expect(codesOf(chain.run(payments))).toEqual(Array(4).fill('accepted'))
    const supply = read(chain.state, slots.supply)
    const held = [chain.founder, ...members].reduce((sum, wallet) => sum + wallet.balance(), 0n)
    expect(held).toBe(supply.notes)
    expect(held + supply.rewards + supply.staked).toBe(totalSupply(supply))
  }

  const made = chain
    .entries()
    .flatMap(({ body }) => (body.kind === 'transaction' ? notesOf(body.transaction) : []))
  const pool = [...fillerNotes(chain.chainId, 'native'), ...made]
  expect(chain.state.size('nativeNotes')).toBe(FILLERS + made.length)
  expect(pool.every((note, i) => sameBytes(PoolNote.encode(note), chain.state.item('nativeNotes', i)))).toBe(
    true,
  )

  for (const { block, before, result } of chain.blocks.slice(1, 3)) {
    const { witness } = recordWitness(before, (state) => replayBlock(state, block, chain.random))
    expect(replayBlock(witnessState(witness, appHashOf(before)), block, chain.random)).toEqual(result)
  }
})
