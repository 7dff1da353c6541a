// Freezes a chain that uses every action and penalty, with its app hashes, for every later release to replay.
import { validatorIdOf } from '../../src/main/ledger/consensus-key.ts'
import { provePossession } from '../../src/main/ledger/features/staking/possession.ts'
import { stakingSlots } from '../../src/main/ledger/features/staking/records.ts'
import { read } from '../../src/main/ledger/records.ts'
import { COIN, consensusSecretOf, TestChain } from '../../test/support/chain.ts'
import { chainAsJson } from '../../test/support/frozen-chains.ts'
import { newFixture, VERSION, writeJson } from './target.ts'

const target = newFixture(`chains/${VERSION}.json`)

const HOUR = 3_600_000
const periods = { unbondingPeriod: 3 * HOUR, trustingPeriod: 2 * HOUR, parameterDelay: HOUR }
const chain = new TestChain({ seed: 'frozen', parameters: { ...periods, downtimeWindow: 1 } })
const { founder } = chain
const member = chain.wallet('member')
const { position: firstOperator, consensusKey } = chain.genesis.charter.validators[0].request
const first = validatorIdOf(consensusKey)

function endEpoch(fields = {}) {
  chain.run([], { after: HOUR, ...fields })
  for (let i = 0; i < 2; i++) chain.run()
}

chain.confirm(founder.pay(member, 9000n * COIN, { memo: 'welcome' }))
const { asset } = chain.confirm(founder.issue('MEAL', 40n))
chain.confirm(founder.pay(member, 3n, { asset, lock: { kind: 'height', height: 1000 } }))
chain.confirm(founder.prove(founder.draft({ asset, action: { kind: 'burn', asset, amount: 5n } })))

const fresh = member.newPosition()
const possession = provePossession(consensusSecretOf('member'), chain.chainId, fresh.position)
const profile = { name: 'Second', commission: 700, minimumOwnStake: 0n }
const action = { kind: 'registerValidator', ...fresh, ...profile, ...possession, amount: 8000n * COIN }
chain.confirm(member.prove(member.draft({ action })))
const second = validatorIdOf(possession.consensusKey)
const operate = (fields) => chain.confirm(member.act(fresh.position, fields))
const { position } = chain.confirm(founder.stake(second, 300n * COIN))
operate({ kind: 'editValidator', ...profile, commission: 900 })
chain.confirm(founder.act(firstOperator, { kind: 'handOver' }))
chain.run()
endEpoch()

chain.confirm(founder.act(firstOperator, { kind: 'propose', changes: { minimumFeeRate: 2000n, setSize: 4 } }))
operate({ kind: 'vote', proposal: 1 })
chain.confirm(founder.act(position, { kind: 'unstake', amount: 100n * COIN }))
endEpoch({ signers: [first] })
chain.run([], { after: HOUR / 2 })
operate({ kind: 'unjailValidator' })
for (let i = 0; i < 3; i++) endEpoch({ signers: [first, second] })
const [{ amount }] = read(chain.state, stakingSlots.position(position)).unbondings
chain.confirm(founder.act(position, { kind: 'withdraw', amount }))
chain.run([], { evidence: [{ validator: second, height: chain.height }] })
chain.confirm(founder.act(firstOperator, { kind: 'retireValidator' }))
endEpoch()

writeJson(target, chainAsJson(chain))
