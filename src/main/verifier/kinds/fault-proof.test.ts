import { beforeAll, describe, expect, it } from 'vitest'
import { COIN } from '../../../../test/support/chain.ts'
import { accuse, faultProofOf } from '../../../../test/support/frauds.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { SignedChain, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { replayBlock } from '../../ledger/block.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { encodeGenesis } from '../../ledger/genesis/genesis.ts'
import { read, slots, update, write } from '../../ledger/records.ts'
import { proveReads } from '../../ledger/state/witness.ts'
import { checkFaultProof } from './fault-proof.ts'

const PAID = 2
let honest, dishonest
beforeAll(() => {
  honest = new SignedChain()
  honest.idle(1)
  const payment = honest.confirm(honest.founder.pay(honest.wallet('baker'), COIN))
  dishonest = cheatOn(honest.fork(1), [payment])
})

function cheatOn(chain, transactions) {
  chain.seal(transactions, {
    cheat(state, block) {
      replayBlock(state, block, chain.random)
      update(state, slots.supply, (supply) => supply.notes++)
    },
  })
  chain.seal()
  return chain
}

const reasonOf = (json) => checkFaultProof(json).reason

describe('an honest block yields no proof', () => {
  it('with its true witness', () => {
    expect(reasonOf(accuse(honest, PAID))).toMatch(/exactly the result/)
    const genesis = encodeGenesis(honest.genesis)
    expect(reasonOf(faultProofOf({ of: 'genesis', genesis }, honest.signed[1]))).toMatch(/exactly the result/)
    expect(reasonOf(faultProofOf({ of: 'genesis', genesis }, honest.signed[3]))).toMatch(/not the first/)
  })

  it('with a witness that leaves out what the payment reads, or is of another state', () => {
    const keys = [slots.network, slots.parameters, slots.supply, slots.epoch, slots.validatorSets].map(
      ({ key }) => key,
    )
    for (const witness of [
      proveReads(honest.states[1], { keys }),
      proveReads(honest.states[2], { keys }),
      new Uint8Array(),
    ]) {
      expect(reasonOf(accuse(honest, PAID, { witness }))).toMatch(/false or incomplete/)
    }
  })

  it('with another body, or a header that is not its successor', () => {
    const block = honest.whole[PAID]
    for (const change of [{ transactions: [] }, { lastCommit: { ...block.lastCommit, signatures: [] } }]) {
      expect(reasonOf(accuse(honest, PAID, { block: { ...block, ...change } }))).toMatch(
        /not the one that was signed/,
      )
    }
    expect(reasonOf(accuse(honest, 1, { result: honest.signed[3] }))).toMatch(/do not follow/)
    expect(reasonOf(accuse(honest, PAID, { result: dishonest.signed[3] }))).toMatch(/do not follow/)
  })

  it('with a made-up block before the hand-over, where no hash names the true one', () => {
    const chain = honest.fork()
    const { operator } = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.confirm(chain.founder.act(operator, { kind: 'handOver' }))
    const last = chain.height
    chain.seal()
    expect(reasonOf(accuse(chain, last))).toMatch(/exactly the result/)
    const header = { ...chain.signed[last].header, appHash: chain.signed[1].header.appHash }
    const signed = signHeader(header, signersOf('stranger'), { nextValidators: chain.tip.validators })
    const block = { ...chain.whole[last], header: signed.header }
    expect(reasonOf(accuse(chain, last, { signed, block }))).toMatch(/do not follow/)
  })
})

describe('a proof of a wrong block', () => {
  it('is refused after any seeded change to what was signed or executed', () => {
    const proof = accuse(dishonest, PAID)
    expect(checkFaultProof(proof)).toMatchObject({ valid: true, height: PAID, mismatch: 'state' })
    const { step, result } = proof
    const fields = [
      [step, 'witness'],
      [step.block.data.txs, 0],
      [step.block.last_commit.signatures[0], 'signature'],
      ...[step.signed, result].flatMap(({ signed_header: { header, commit }, validator_set }) => [
        [header, 'app_hash'],
        [header, 'time'],
        [header, 'chain_id'],
        [commit.signatures[0], 'signature'],
        [validator_set.validators[0].pub_key, 'value'],
      ]),
    ]
    const random = seededRandom('fault proof')
    for (let i = 0; i < 8 * fields.length; i++) {
      const [owner, name] = fields[i % fields.length]
      const text = owner[name]
      const at = Buffer.from(random(4)).readUInt32BE() % text.length
      owner[name] = text.slice(0, at) + (text[at] === '1' ? '2' : '1') + text.slice(at + 1)
      let outcome
      try {
        outcome = checkFaultProof(proof).valid
      } catch (error) {
        outcome = error.code
      }
      expect([false, 'unreadable_proof'], `${name} at ${at}`).toContain(outcome)
      owner[name] = text
    }
  })

  it('grows with the logarithm of the ledger', () => {
    const sizeWith = (records) => {
      const chain = honest.fork(1)
      const random = seededRandom('key images')
      const fill = (state) =>
        Array.from({ length: records }, () => write(state, slots.keyImage(random(32)), 1))
      chain.seal([], { cheat: fill })
      const proof = accuse(cheatOn(chain, honest.whole[PAID].transactions), 3)
      expect(checkFaultProof(proof).valid).toBe(true)
      return JSON.stringify(proof).length
    }
    expect(sizeWith(6400) - sizeWith(100)).toBeLessThan(4000)
  })
})
