// Freezes a chain of every action and penalty, whose blocks also hold what the rules refuse, and whose last block
// votes in the next rules.
import assert from 'node:assert/strict'
import { networkTag, positionKey } from '../../src/main/crypto/keys.ts'
import { signAsOwner } from '../../src/main/crypto/schnorr.ts'
import { validatorIdOf } from '../../src/main/ledger/consensus-key.ts'
import { provePossession } from '../../src/main/ledger/features/staking/possession.ts'
import { stakingSlots } from '../../src/main/ledger/features/staking/records.ts'
import { FEATURES } from '../../src/main/ledger/features/table.ts'
import { proveAllocation } from '../../src/main/ledger/genesis/founding.ts'
import { MAX_BLOCK_BYTES, MAX_BLOCK_TRANSACTIONS, RULES_VERSION } from '../../src/main/ledger/limits.ts'
import { read, slots } from '../../src/main/ledger/records.ts'
import { transcriptFor } from '../../src/main/ledger/transaction/statements.ts'
import { idOfEncoding, Transaction } from '../../src/main/ledger/transaction/transaction.ts'
import { COIN, consensusSecretOf, TestChain } from '../../test/support/chain.ts'
import { altered, forge } from '../../test/support/forgery.ts'
import { chainAsJson } from '../../test/support/frozen-chains.ts'
import { newFixture, VERSION, writeJson } from './target.ts'

const target = newFixture(`chains/${VERSION}.json`)

const ACTIONS = FEATURES.flatMap(({ actions }) => actions)
/** The first index that this release gives no action. */
const LATER_ACTION = Math.max(...ACTIONS.map(({ index }) => index)) + 1

const HOUR = 3_600_000
const periods = { unbondingPeriod: 3 * HOUR, trustingPeriod: 2 * HOUR, votingPeriod: 2 * HOUR }
const parameters = { ...periods, parameterDelay: HOUR, downtimeWindow: 1 }
const chain = new TestChain({ seed: VERSION, parameters })
const { founder } = chain
const member = chain.wallet('member')
const { position, consensusKey } = chain.genesis.charter.validators[0].request
const first = { id: validatorIdOf(consensusKey), position, wallet: founder }
const profile = { commission: 700, minimumOwnStake: 0n }

const act = ({ wallet, position }, kind, fields = {}, options = {}) =>
  wallet.act(position, { kind, ...fields }, options)

/** Runs a block of `[outcome, transaction, times?]`, and checks that each has that outcome. */
function run(entries, fields) {
  const all = entries.flatMap(([outcome, sent, times = 1]) => Array(times).fill({ outcome, sent }))
  const { outcomes } = chain.run(
    all.map(({ sent }) => sent),
    fields,
  )
  assert.deepEqual(
    outcomes.map(({ refusal }) => refusal?.code ?? 'accepted'),
    all.map(({ outcome }) => outcome),
  )
}

function endEpoch(fields = {}) {
  chain.run([], { after: HOUR, ...fields })
  for (let i = 0; i < 2; i++) chain.run()
}

function registration(name, amount) {
  const opening = member.newPosition()
  const possession = provePossession(consensusSecretOf(name), chain.chainId, opening.position)
  const action = { kind: 'registerValidator', ...opening, name, ...profile, ...possession, amount }
  const { bytes } = member.prove(member.draft({ action }))
  return { id: validatorIdOf(possession.consensusKey), position: opening.position, wallet: member, bytes }
}

/** A well-signed action on a position, with an index and fields that only later rules give a meaning. */
function laterAction(holder, index, fields) {
  const { transaction } = act(holder, 'retireValidator')
  const known = Buffer.from(Transaction.encode({ ...transaction, fee: 3n * transaction.fee }))
  const keyAt = known.indexOf(holder.position)
  const fieldsAt = keyAt + 32 + 4
  const body = Buffer.concat([known.subarray(0, fieldsAt), Uint8Array.from(fields), known.subarray(fieldsAt)])
  body[keyAt - 1] = index
  const { x } = positionKey(
    holder.wallet.viewKey,
    read(chain.state, stakingSlots.position(holder.position)).salt,
  )
  const transcript = transcriptFor('position', { chainId: chain.chainId, id: idOfEncoding(body) })
  const authority = signAsOwner(transcript, { x, y: holder.wallet.spendKey }, chain.random)
  return Uint8Array.from([...body, ...authority])
}

// Payments and tokens.
const draft = () => founder.draft({ payments: [{ to: member, amount: COIN }] })
const welcome = founder.pay(member, 20_000n * COIN, { memo: 'welcome' })
const allocation = [{ address: member.address, amount: COIN, memo: '' }]
run([
  ['unsupported_version', forge(chain, founder, draft(), (sent) => sent.version++)],
  ['genesis_only', proveAllocation(1, allocation, founder.keys, chain.random)],
  ['invalid_encoding', welcome.bytes.subarray(0, 100)],
  ['invalid_shape', Transaction.encode({ ...welcome.transaction, native: undefined })],
  ['wrong_network', altered(act(first, 'handOver'), (sent) => (sent.network = networkTag('another')))],
  ['expired', act(first, 'handOver', {}, { expiresAt: chain.time })],
  ['fee_too_low', act(first, 'handOver', {}, { fee: 1n })],
  ['fee_too_high', act(first, 'handOver', {}, { fee: COIN })],
  ['single_signer', act(first, 'retireValidator')],
  ['unknown_ring_member', altered(welcome, ({ native }) => (native.inputs[0].ring[15] += 1000))],
  ['unbalanced', forge(chain, founder, { ...draft(), fee: COIN })],
])
run([
  ['accepted', welcome],
  ['double_spend', welcome],
])
const { asset } = chain.confirm(founder.issue('MEAL', 40n))
chain.confirm(founder.pay(member, 3n, { asset, lock: { kind: 'height', height: 1000 } }))
run([
  ['invalid_amount', founder.issue('NONE', 0n)],
  ['accepted', founder.prove(founder.draft({ asset, action: { kind: 'burn', asset, amount: 5n } }))],
])

// Validators and stakes, on the embedded engine.
const second = chain.confirm(registration('Second', 8000n * COIN))
const third = registration('Third', 1500n * COIN)
run([
  ['below_own_minimum', registration('Poor', COIN)],
  ['accepted', third],
  ['unknown_validator', founder.stake(new Uint8Array(20), COIN)],
])
const fourth = chain.confirm(registration('Fourth', 1200n * COIN))
const staker = { ...chain.confirm(founder.stake(first.id, 300n * COIN)), wallet: founder }
const raise = act(second, 'editValidator', { ...profile, name: 'Second', commission: 900 })
run([
  ['unauthorised_action', altered(raise, (sent) => sent.fee++)],
  ['not_active', act(second, 'propose', { changes: { setSize: 4 } })],
  ['not_signer', act(second, 'handOver')],
  ['not_jailed', act(second, 'unjailValidator')],
  ['not_operator', act(staker, 'handOver')],
  ['exceeds_stake', act(staker, 'unstake', { amount: 301n * COIN })],
  ['empty_proposal', act(first, 'propose', { changes: {} })],
  ['invalid_parameter', act(first, 'propose', { changes: { rulesVersion: RULES_VERSION } })],
  ['accepted', raise],
  ['wrong_sequence', raise],
])
endEpoch()

// The signer's place moves to another validator, and back.
run([['no_offer', act(second, 'acceptSigner')]])
for (const [from, to] of [
  [first, second],
  [second, first],
]) {
  chain.confirm(act(from, 'offerSigner', { to: to.id }))
  chain.confirm(act(to, 'acceptSigner'))
  endEpoch()
}

// Actions of later rules, with and without fields.
const later = laterAction(first, LATER_ACTION, [])
run([
  ['invalid_encoding', later],
  ['invalid_encoding', laterAction(first, LATER_ACTION + 1, [0, 0, 0, 1])],
])

// Each limit of a block. What does not decode uses none of its reads.
const withOwnNote = (wallet) => wallet.stake(second.id, COIN)
const [byFounder, byMember] = [founder, member].map(withOwnNote)
const refusedAction = act(second, 'unjailValidator')
const filler = new Uint8Array(MAX_BLOCK_BYTES / 256)
run([
  ['invalid_encoding', new Uint8Array(), MAX_BLOCK_TRANSACTIONS],
  ['block_full', byFounder],
])
run([
  ['unsupported_version', filler, 256],
  ['block_full', refusedAction],
])
run([
  ['double_spend', welcome],
  ['not_jailed', refusedAction, MAX_BLOCK_TRANSACTIONS - 2],
  ['block_full', byFounder],
])
run([
  ['accepted', byFounder],
  ['invalid_encoding', later, MAX_BLOCK_TRANSACTIONS - 2],
  ['accepted', byMember],
])

// The hand-over, after which stake becomes power by steps.
chain.confirm(act(first, 'handOver'))
run([['already_handed_over', act(first, 'handOver')]])
for (let i = 0; i < 4; i++) endEpoch()

// One proposal passes, one is called off, and one lapses when its proposer retires.
const changes = { minimumFeeRate: 2000n, minimumStake: 1100n * COIN, issuanceRate: 300 }
chain.confirm(act(first, 'proposeChanges', { changes }))
run([
  ['proposal_open', act(first, 'propose', { changes: { setSize: 3 } })],
  ['already_voted', act(first, 'vote', { proposal: 1 })],
  ['proposal_closed', act(second, 'vote', { proposal: 9 })],
  ['accepted', act(second, 'vote', { proposal: 1 })],
  ['invalid_parameter', act(fourth, 'propose', { changes: { minimumFeeRate: 2n ** 63n } })],
  ['accepted', act(fourth, 'propose', { changes: { setSize: 8 } })],
  ['accepted', act(third, 'propose', { changes: { setSize: 9 } })],
])
chain.confirm(act(third, 'callOff', { proposal: 3 }))
run([
  ['accepted', act(fourth, 'retireValidator')],
  ['validator_gone', founder.stake(fourth.id, COIN)],
  ['accepted', act(staker, 'unstake', { amount: 100n * COIN })],
  ['accepted', act(third, 'unstake', { amount: 100n * COIN })],
])

// A jailing and its end, a slash that reaches an unbonding, and withdrawals.
chain.offline = [second.id]
chain.run()
endEpoch({ proposer: first.id })
chain.offline = []
const unbonded = ({ position }) => read(chain.state, stakingSlots.position(position)).unbondings[0].amount
run([
  ['still_jailed', act(second, 'unjailValidator')],
  ['nothing_matured', act(staker, 'withdraw', { amount: unbonded(staker) })],
])
run([['accepted', act(second, 'unjailValidator')]], { after: HOUR / 2 })
const doubleSigning = { validator: third.id, height: chain.height - 4 }
const stranger = { validator: new Uint8Array(20), height: chain.height }
chain.run([], { evidence: [doubleSigning, stranger, doubleSigning] })
chain.run([], { evidence: [doubleSigning] })
for (let i = 0; i < 3; i++) endEpoch()
run([
  ['wrong_withdrawal', act(third, 'withdraw', { amount: unbonded(third) })],
  ['accepted', act(third, 'withdraw', { amount: 95n * COIN })],
  ['accepted', act(staker, 'withdraw', { amount: unbonded(staker) })],
])
chain.confirm(act(staker, 'unstake'))

// The upgrade.
chain.confirm(act(first, 'propose', { changes: { rulesVersion: RULES_VERSION + 1 } }))
chain.confirm(act(second, 'vote', { proposal: 4 }))
run(
  [
    ['invalid_encoding', laterAction(first, LATER_ACTION, [])],
    ['accepted', member.pay(founder, COIN)],
  ],
  { after: HOUR },
)
const next = { version: RULES_VERSION + 1, from: chain.height + 1 }
assert.deepEqual(read(chain.state, slots.network).rules.at(-1), next)

const used = chain.entries().map(({ body }) => body.transaction?.action?.kind)
const unused = ACTIONS.map(({ kind }) => kind).filter((kind) => !used.includes(kind))
assert.deepEqual(unused, [], 'The chain must use each action of the release.')

writeJson(target, chainAsJson(chain))
