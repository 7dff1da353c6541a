import { describe, expect, test } from 'vitest'
import { COIN, testGenesis } from '../../../../../test/support/chain.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { hexOf } from '../../fields.ts'
import { readSignerOffer } from './signer-offer.ts'

const DAY = 86_400_000
const idsOf = (validators) => validators.map(({ id }) => hexOf(id)).sort()
const statusOf = (chain, { id }) => chain.read('validator', id).status
const alone = testGenesis({ parameters: { issuanceRate: 0 } })

describe('the embedded engine', () => {
  test('keeps its one signer, whatever is staked, until the hand-over', () => {
    const chain = new StakingChain(alone)
    const [founder] = chain.founders
    const rival = chain.register(500_000n * COIN)
    expect(chain.act(founder.operator, { kind: 'retireValidator' })).toBe('single_signer')
    expect(chain.act(founder.operator, { kind: 'unstake' })).toBe('accepted')
    chain.endEpoch()
    expect(chain.members).toMatchObject([{ id: founder.id, power: 1n }])
    expect(chain.act(founder.operator, { kind: 'stake', amount: 1000n * COIN })).toBe('accepted')

    expect(chain.act(rival.operator, { kind: 'handOver' }, { fromNotes: true })).toBe('not_signer')
    expect(chain.act(founder.operator, { kind: 'handOver' }, { fromNotes: true })).toBe('accepted')
    expect(chain.read('network').cometbftFrom).toBe(chain.height + 2)
    expect(chain.run([], { after: DAY }).validatorUpdates).toEqual([])
    chain.run()
    chain.endEpoch()
    expect(idsOf(chain.members)).toEqual(idsOf([founder, rival]))
    expect(chain.act(founder.operator, { kind: 'handOver' })).toBe('already_handed_over')
  })

  test('elects no one else in the block of the hand-over', () => {
    const chain = new StakingChain(alone)
    const [founder] = chain.founders
    chain.register(500_000n * COIN)
    expect(chain.act(founder.operator, { kind: 'handOver' }, { block: { after: DAY } })).toBe('accepted')
    expect(chain.read('epoch').startHeight).toBe(chain.height)
    expect(idsOf(chain.members)).toEqual(idsOf([founder]))
  })
})

describe('moving the signer', () => {
  const paid = { fromNotes: true }

  function offered() {
    const chain = new StakingChain(alone)
    const [founder] = chain.founders
    const [heir, other] = [chain.register(2000n * COIN), chain.register(2000n * COIN)]
    expect(chain.act(founder.operator, { kind: 'offerSigner', to: heir.id })).toBe('accepted')
    return { chain, founder, heir, other }
  }

  test('takes an offer and its acceptance, after which the old signer can leave and the new one cannot', () => {
    const { chain, founder, heir } = offered()
    chain.endEpoch()
    expect(idsOf(chain.members)).toEqual(idsOf([founder]))
    expect(chain.act(heir.operator, { kind: 'acceptSigner' })).toBe('accepted')
    expect(chain.read('validatorSets').latest).toMatchObject({
      from: chain.height + 2,
      members: [{ id: heir.id }],
    })
    expect(readSignerOffer(chain.state).to).toBeUndefined()
    expect(chain.act(founder.operator, { kind: 'handOver' })).toBe('not_signer')
    expect(chain.act(founder.operator, { kind: 'unstake' })).toBe('accepted')
    expect(statusOf(chain, founder)).toBe('retired')
    expect(chain.act(heir.operator, { kind: 'retireValidator' })).toBe('single_signer')
    expect(chain.act(heir.operator, { kind: 'handOver' })).toBe('accepted')
  })

  test('cannot be undone between the acceptance and the election', () => {
    const { chain, founder, heir } = offered()
    chain.run([], { after: DAY })
    const next = (position, fields, ahead = 0) =>
      chain.blank({ position, sequence: chain.read('position', position).sequence + ahead, ...fields })
    const { outcomes } = chain.run([
      next(heir.operator, { kind: 'acceptSigner' }),
      next(heir.operator, { kind: 'retireValidator' }, 1),
      next(heir.operator, { kind: 'unstake' }, 1),
      next(founder.operator, { kind: 'offerSigner' }),
      next(founder.operator, { kind: 'handOver' }),
    ])
    expect(outcomes.map(({ refusal }) => refusal?.code)).toEqual([
      undefined,
      'single_signer',
      undefined,
      'signer_moving',
      'signer_moving',
    ])
    expect(idsOf(chain.members)).toEqual(idsOf([founder]))
    chain.run()
    expect([idsOf(chain.members), statusOf(chain, heir)]).toEqual([idsOf([heir]), 'registered'])
  })

  test('is not for an operator whose stake has come to lie below the minimum', () => {
    const { chain, founder, heir } = offered()
    chain.act(founder.operator, { kind: 'propose', changes: { minimumStake: 3000n * COIN } })
    chain.endEpoch({ after: 3 * DAY })
    expect(chain.act(heir.operator, { kind: 'acceptSigner' }, paid)).toBe('below_own_minimum')
    chain.act(heir.operator, { kind: 'stake', amount: 1001n * COIN })
    expect(chain.act(heir.operator, { kind: 'acceptSigner' }, paid)).toBe('accepted')
  })

  test('is refused with its cause', () => {
    const { chain, founder, heir, other } = offered()
    const offer = (to, by = founder) => chain.act(by.operator, { kind: 'offerSigner', to }, paid)
    const accept = (by) => chain.act(by.operator, { kind: 'acceptSigner' }, paid)
    expect([accept(other), accept(founder)]).toEqual(['no_offer', 'no_offer'])
    expect(offer(other.id, heir)).toBe('not_signer')
    expect([offer(founder.id), offer(new Uint8Array(20))]).toEqual(['unknown_validator', 'unknown_validator'])
    expect([offer(undefined), offer(undefined), accept(heir)]).toEqual(['accepted', 'no_offer', 'no_offer'])
    expect(offer(other.id)).toBe('accepted')
    chain.act(other.operator, { kind: 'retireValidator' })
    expect([accept(other), offer(other.id)]).toEqual(['validator_gone', 'validator_gone'])
    expect(offer(heir.id)).toBe('accepted')
    chain.act(founder.operator, { kind: 'handOver' })
    expect(readSignerOffer(chain.state).to).toBeUndefined()
    expect([accept(heir), offer(heir.id)]).toEqual(['already_handed_over', 'already_handed_over'])
  })
})
