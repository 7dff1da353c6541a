// Blocks that execute to exactly the signed result, but that no honest engine would have made.
import { expect, it } from 'vitest'
import { COIN, consensusSecretOf } from '../../../../test/support/chain.ts'
import { evidenceOf, serve, syncedLight } from '../../../../test/support/light-nodes.ts'
import { SignedChain, signerOf, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { until } from '../../../../test/support/until.ts'
import { voteAt } from '../../ledger/consensus/commit.ts'
import { provePossession } from '../../ledger/features/staking/possession.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { YEAR } from '../../ledger/parameters.ts'
import { read, slots } from '../../ledger/records.ts'
import { checkFaultProof } from '../../verifier/kinds/fault-proof.ts'

/** What a stranger makes of the proof that an audit of the whole chain gives, or "audited". */
async function audit(chain) {
  const light = await syncedLight(await serve(chain))
  light.setAudit(true)
  const { alarm } = await until(() => {
    const status = light.status()
    return (status.alarm || status.auditedHeight === chain.height - 1) && status
  })
  return alarm ? checkFaultProof(evidenceOf(light)) : 'audited'
}

it("catches a block dated ahead, which would issue a century's rewards unseen", async () => {
  const chain = new SignedChain()
  chain.idle(2)
  const present = chain.time
  chain.time += 100 * YEAR
  chain.seal()
  chain.time = present
  chain.idle(2)
  expect(read(chain.state, slots.supply).issued).toBeGreaterThan(49_000n * COIN)
  expect(await audit(chain)).toMatchObject({ valid: true, height: 3, mismatch: 'time' })
})

it('catches a first block dated before the genesis', async () => {
  const chain = new SignedChain()
  const { now } = chain
  Object.assign(chain, { time: 0, now: () => 0 }).seal()
  Object.assign(chain, { now }).idle(2)
  expect(await audit(chain)).toMatchObject({ valid: true, height: 0, mismatch: 'time' })
})

function withRival() {
  const chain = new SignedChain()
  chain.idle(1)
  const opening = chain.founder.newPosition()
  const keys = provePossession(consensusSecretOf('rival'), chain.chainId, opening.position)
  const profile = { name: 'Rival', commission: 0, minimumOwnStake: 0n, amount: 2000n * COIN }
  const action = { kind: 'registerValidator', ...opening, ...keys, ...profile }
  chain.confirm(chain.founder.prove(chain.founder.draft({ action })))
  return chain
}

const rival = signerOf('rival')
const blockBy = (name, header, changes) => signHeader({ ...header, ...changes }, signersOf(name))
const voteBy = (...signing) => ({ ...voteAt(blockBy(...signing).commit, 0), validator: rival.id })
const twice = (voteA, voteB) => ({ kind: 'duplicateVote', voteA, voteB, validatorPower: 10n })
const attack = (block) => ({
  kind: 'lightClientAttack',
  conflicting: { ...block, proposer: block.validators[0] },
  commonHeight: 1,
  byzantine: [rival],
})

it.each([
  ['two true votes', true, (at) => twice(voteBy('rival', at), voteBy('rival', at, { time: 1n }))],
  ['a header that the accused signed', true, (at) => attack(blockBy('rival', at))],
  ["another's votes", false, (at) => twice(voteBy('rival', at), voteBy('founder', at, { time: 1n }))],
  ['the same vote twice', false, (at) => twice(voteBy('rival', at), voteBy('rival', at))],
  ['a header that another signed', false, (at) => attack(blockBy('founder', at))],
  ["another network's header", false, (at) => attack(blockBy('rival', at, { chainId: 'other' }))],
])('a slash on %s passes the audit: %s', async (_, isTrue, make) => {
  const chain = withRival()
  chain.seal([], { evidence: [{ ...make(chain.tip.header), totalPower: 10n, time: 1n }] })
  chain.seal()
  expect(read(chain.state, stakingSlots.validator(rival.id)).status).toBe('slashed')
  const caught = expect.objectContaining({ valid: true, height: 4, mismatch: 'evidence' })
  expect(await audit(chain)).toEqual(isTrue ? 'audited' : caught)
})
