// Wrong results for a `SignedChain` to sign. Each returns the height of the first wrong block.
import { executeBlock, replayBlock } from '../../src/main/ledger/block.ts'
import { executionInput } from '../../src/main/ledger/consensus/execution-input.ts'
import { stakingSlots } from '../../src/main/ledger/features/staking/records.ts'
import { sameBytes } from '../../src/main/ledger/fields.ts'
import { read, slots, update } from '../../src/main/ledger/records.ts'
import { recordWitness } from '../../src/main/ledger/state/witness.ts'
import { decodeEntry } from '../../src/main/ledger/stream.ts'
import { keyImagesOf } from '../../src/main/ledger/transaction/transaction.ts'
import { mismatchOf, writeFaultProof } from '../../src/main/verifier/kinds/fault-proof.ts'
import { COIN } from './chain.ts'
import { signersOf } from './signed-chain.ts'

/** The state, with some of its methods replaced. */
export const altered = (state, methods) =>
  new Proxy(state, { get: (_, name) => methods[name] ?? state[name].bind(state) })

export const faultProofOf = (step, result) =>
  JSON.parse(Buffer.from(writeFaultProof({ step, result, links: { earlier: [], later: [] } })))

/** A fault proof against a block, honest or not, as JSON. `changes` replace parts of its step. */
export function accuse(chain, height, { result = chain.signed[height + 1], ...changes } = {}) {
  const block = chain.whole[height]
  const { witness } = recordWitness(chain.states[height - 1], (state) => {
    replayBlock(state, executionInput(block), chain.random)
    mismatchOf(state, result.header, block)
  })
  return faultProofOf({ of: 'block', signed: chain.signed[height], block, witness, ...changes }, result)
}

function commit(chain, transactions, cheat) {
  const outcomes = chain.seal(transactions, { cheat })?.outcomes ?? []
  if (outcomes.some(({ refusal }) => refusal)) throw new Error('The fraud did not go through.')
  chain.seal()
  return chain.height - 1
}

export const FRAUDS = {
  /** A payment whose outputs hold more than its inputs, taken without checking its proofs. */
  'coins minted'(chain) {
    const draft = chain.founder.draft({ payments: [{ to: chain.wallet('thief'), amount: COIN }] })
    const honest = chain.founder.prove(draft)
    const forged = honest.bytes.slice()
    // The commitment of a far larger note, in place of the first output's.
    const at = Buffer.from(forged).indexOf(honest.transaction.native.outputs[0].commitment)
    forged.set(
      draft.native.spends[0].ring.find(({ index }) => index === draft.native.spends[0].index).commitment,
      at,
    )
    return commit(chain, [forged], (state, block) => executeBlock(state, block, [true]))
  },

  'a double spend'(chain) {
    const [first, second] = ['baker', 'thief'].map((name) => chain.founder.pay(chain.wallet(name), COIN))
    chain.confirm(first)
    const spent = keyImagesOf(second.transaction).map((image) => slots.keyImage(image).key)
    return commit(chain, [second], (state, block) => {
      const get = (key) => (spent.some((hidden) => sameBytes(hidden, key)) ? undefined : state.get(key))
      return replayBlock(altered(state, { get }), block, chain.random)
    })
  },

  'a stake taken'(chain) {
    const validator = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.confirm(chain.founder.pay(chain.wallet('staker'), 100n * COIN))
    const { position } = chain.confirm(chain.wallet('staker').stake(validator.id, 50n * COIN))
    return commit(chain, [], (state) => {
      const { shares } = read(state, stakingSlots.position(position))
      update(state, stakingSlots.position(position), (victim) => (victim.shares = 0n))
      update(state, stakingSlots.position(validator.operator), (operator) => (operator.shares += shares))
    })
  },

  'a stream entry left out'(chain) {
    return commit(chain, [chain.founder.pay(chain.wallet('baker'), COIN)], (state, block) => {
      const isHidden = (list, item) => list === 'stream' && decodeEntry(item).body.kind === 'transaction'
      const append = (list, item) => isHidden(list, item) || state.append(list, item)
      return replayBlock(altered(state, { append }), block, chain.random)
    })
  },

  'a false next validator set'(chain) {
    chain.usurpers = signersOf('usurper')
    chain.idle(2)
    return chain.height - 2
  },
}
