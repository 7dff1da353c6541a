import { afterAll, expect, onTestFinished, test } from 'vitest'
import { replayBlock } from '../../src/main/ledger/block.ts'
import { stakingSlots } from '../../src/main/ledger/features/staking/records.ts'
import { hexOf } from '../../src/main/ledger/fields.ts'
import { RULES_VERSION } from '../../src/main/ledger/limits.ts'
import { read } from '../../src/main/ledger/records.ts'
import { COIN } from '../support/chain.ts'
import { accepted, DAY, HOUR, openStage, unitsOf } from '../support/stage.ts'
import { statementOf, sumOf } from '../support/statement.ts'

const parameters = { unbondingPeriod: 10 * DAY, trustingPeriod: 9 * DAY, parameterDelay: HOUR }
const stage = await openStage({ parameters })
const { founder, chain, gateway } = stage
const member = await stage.cast('member')
const [{ id: validator }] = (await stage.call('validator.list', {})).data
afterAll(() => stage.close())

const fails = (promise, error) => expect(promise).rejects.toMatchObject(error)
const positionOf = async (actor) =>
  (await actor.ask('wallet.sync').then(() => actor.ask('stake.list'))).data[0]

async function days(count) {
  stage.skip(count * DAY)
  await member.ask('wallet.sync')
}

test('the founder operates the only signer, with a stake apart from the supply', async () => {
  expect(await founder.balance()).toMatchObject({ spendable: '1000000', staked: '10000' })
  expect((await founder.ask('validator.list')).data).toMatchObject([
    { own: true, status: 'active', share: '100', yearlyReturn: '4.75' },
  ])
  expect((await member.ask('validator.list')).data).toMatchObject([{ own: false }])
  await fails(founder.ask('validator.planRetire', { validator }), { code: 'single_signer' })
  await fails(member.ask('validator.planEdit', { validator, name: 'Mine' }), { code: 'not_operator' })
  await fails(member.ask('stake.planAdd', { validator: 'ab', amount: '1' }), { code: 'unknown_validator' })
  await fails(member.ask('stake.planAdd', { validator, amount: 'max' }), { code: 'insufficient_funds' })
})

test('a member stakes the maximum, which is pending and then staked, and earns', async () => {
  await founder.pay(member, '1000')
  await member.ask('wallet.sync')
  const plan = await member.ask('stake.planAdd', { validator, amount: 'max' })
  gateway.onOffer = accepted
  await member.ask('payment.confirm', { plan: plan.plan })
  expect(await member.balance()).toMatchObject({
    spendable: '0',
    pending: plan.amount,
    staked: '0',
    total: plan.amount,
  })
  gateway.onOffer = undefined
  chain.confirm({ bytes: gateway.offered.at(-1) })
  expect(await member.balance()).toMatchObject({ spendable: '0', pending: '0', staked: plan.amount })

  await days(1)
  await days(1)
  const { id, earned, staked } = await positionOf(member)
  expect(unitsOf(staked) - unitsOf(plan.amount)).toBe(unitsOf(earned))
  const rewards = member.events('reward')
  expect(rewards).toMatchObject([{ position: id }, { position: id }])
  expect(unitsOf(rewards[0].amount) + unitsOf(rewards[1].amount)).toBe(unitsOf(earned))
  expect((await member.ask('stake.rewards')).data.map((point) => point.earned)).toEqual([
    '0',
    rewards[0].amount,
    earned,
  ])
})

test('of two unbondings the matured one is withdrawn, with no new funds and every coin in one state', async () => {
  const { id: position } = await positionOf(member)
  await fails(member.ask('stake.planRemove', { position, amount: '2000' }), { code: 'exceeds_stake' })
  await member.carryOut('stake.planRemove', { position, amount: '400' })
  expect((await positionOf(member)).unbonding).toEqual([{ amount: '400', availableAt: null, matured: false }])
  await days(1)
  await days(5)
  await fails(member.ask('stake.planWithdraw'), {
    code: 'nothing_matured',
    message: expect.stringMatching(/ready \w+ \d+ \w{3} \d{4}, \d\d:\d\d/),
  })
  const { amount: rest } = await member.carryOut('stake.planRemove', { position })
  await days(6)
  const before = await member.balance()
  expect(await positionOf(member)).toMatchObject({
    staked: '0',
    withdrawable: '400',
    unbonding: [{ matured: true }, { amount: rest, matured: false }],
  })

  const plan = await member.ask('stake.planWithdraw')
  gateway.onOffer = accepted
  await member.ask('payment.confirm', { plan: plan.plan })
  expect((await member.balance()).total).toBe(before.total)
  await fails(member.ask('stake.planWithdraw'), { code: 'position_busy' })
  gateway.onOffer = undefined
  chain.confirm({ bytes: gateway.offered.at(-1) })
  const after = await member.balance()
  expect([unitsOf(after.spendable), after.unbonding]).toEqual([unitsOf('400') - unitsOf(plan.fee), rest])
})

test('a slash reaches what is unbonding, and the member still leaves', async () => {
  const before = await positionOf(member)
  const evidence = [{ validator: Buffer.from(validator, 'hex'), height: 1 }]
  chain.seal([], { cheat: (state, block) => replayBlock(state, { ...block, evidence }, chain.random) })
  await days(6)
  await days(5)
  const after = await positionOf(member)
  const lost = unitsOf(before.unbonding[0].amount) - unitsOf(after.withdrawable)
  expect(lost).toBe((unitsOf(before.unbonding[0].amount) + 19n) / 20n)
  expect(unitsOf(after.earned)).toBe(unitsOf(before.earned) - lost)
  await member.carryOut('stake.planWithdraw')
  expect(await positionOf(member)).toBeUndefined()
  expect((await member.ask('stake.rewards')).data.at(-1).earned).toBe(after.earned)
  expect((await member.history()).map(({ kind }) => kind)).toEqual([
    'withdraw',
    'withdraw',
    'unstake',
    'unstake',
    'stake',
    'received',
  ])
})

test('a slashed validator stays on every list, with the stake that is still with it', async () => {
  await founder.carryOut('validator.planRegister', { name: 'Cheat', stake: '2000' })
  const cheat = async () => (await stage.call('validator.list', {})).data.find(({ name }) => name === 'Cheat')
  const { id } = await cheat()
  await member.carryOut('stake.planAdd', { validator: id, amount: '100' })
  const evidence = [{ validator: Buffer.from(id, 'hex'), height: 1 }]
  chain.seal([], { cheat: (state, block) => replayBlock(state, { ...block, evidence }, chain.random) })
  await days(1)
  expect(await cheat()).toMatchObject({ status: 'removed', stake: '1995', share: '0' })
  await member.carryOut('stake.planRemove', { position: (await positionOf(member)).id })
  const { staked } = await positionOf(founder)
  expect(Number(staked)).toBeCloseTo(1900)
  expect(await cheat()).toMatchObject({ stake: staked })
  expect((await founder.ask('validator.list')).data.filter((row) => row.id === id)).toMatchObject([
    { own: true },
  ])
})

test("the export parts a member's rewards from principal, through a partial unstaking and two slashes", async () => {
  const lines = await statementOf(member)
  const [staked] = lines.filter(({ kind }) => kind === 'stake')
  const own = lines.filter(({ position }) => position === staked.position)
  expect(own.map(({ kind }) => kind).join(' ')).toMatch(
    /^stake (reward )+unstake (reward )+unstake withdraw slash withdraw$/,
  )
  const principal = -unitsOf(staked.amount)
  expect([sumOf(own, 'principalStaked'), sumOf(own, 'principalWithdrawn')]).toEqual([principal, principal])
  const paid = member.events('reward').filter(({ position }) => position === staked.position)
  expect(sumOf(own, 'rewardEarned')).toBe(sumOf(paid, 'amount'))
  expect(sumOf(own, 'commissionEarned')).toBe(0n)
  const earned = unitsOf(
    (await member.ask('stake.rewards', { position: staked.position })).data.at(-1).earned,
  )
  const unstakings = own.filter(({ kind }) => kind === 'unstake')
  expect(sumOf(own, 'rewardWithdrawn')).toBe(earned - sumOf(unstakings, 'stakeFee'))

  const [unstaked] = unstakings
  const [first, second] = own.filter(({ kind }) => kind === 'withdraw')
  const { fee } = await member.ask('payment.get', { id: unstaked.transaction })
  expect(unstaked).toMatchObject({ amount: '0', fee: '0', stakeFee: fee })
  expect(first.amount).toBe('400')
  expect(unitsOf(first.principalWithdrawn)).toBe(
    (principal * unitsOf('400')) / unitsOf(unstaked.stakeBalance),
  )
  expect(unitsOf(first.rewardWithdrawn)).toBeGreaterThan(0n)
  expect(unitsOf(second.rewardWithdrawn)).toBeLessThan(0n)
  expect(lines.findLast(({ kind }) => kind === 'slash')).toMatchObject({ validator: 'Cheat', slashed: '5' })
  expect(await statementOf(await stage.cast('restored', { secret: member.phrase }))).toEqual(lines)
})

test("the export has the founder's genesis stake, and commission apart from rewards", async () => {
  const lines = await statementOf(founder)
  expect(lines.slice(0, 2)).toMatchObject([
    { kind: 'genesis', amount: '1000000', stakeBalance: '0' },
    { kind: 'genesis', height: '0', amount: '0', principalStaked: '10000', stakeBalance: '10000' },
  ])
  // The member's stake was about a tenth of the founder's, and the commission is 5% of what both earned.
  const [day] = (await statementOf(member)).filter(({ kind }) => kind === 'reward')
  const same = lines.find(({ kind, height }) => kind === 'reward' && height === day.height)
  const all = Number(sumOf([day, same], 'rewardEarned') + sumOf([same], 'commissionEarned'))
  expect(Number(sumOf([same], 'commissionEarned')) / all).toBeCloseTo(0.05, 2)
  expect(lines.filter(({ kind }) => kind === 'slash').at(-1).slashed).toBe('100')
  expect(
    (await statementOf(founder, { kind: 'stake' })).map(({ principalStaked }) => principalStaked),
  ).toEqual(['2000'])
})

test('two unstakings of one epoch are withdrawn into another account, and each account adds up', async () => {
  const { id: position } = await positionOf(founder)
  for (const amount of ['95', '190']) await founder.carryOut('stake.planRemove', { position, amount })
  expect((await positionOf(founder)).unbonding).toHaveLength(1)
  for (const count of [1, 5, 6]) await days(count)
  await founder.ask('account.create', { name: 'Income' })
  await founder.carryOut('stake.planWithdraw', { position, account: 'Income' })

  const withdrawals = async (account) =>
    (await statementOf(founder, { account })).filter(({ kind }) => kind === 'withdraw')
  const [line, ...others] = await withdrawals()
  const { principalWithdrawn, rewardWithdrawn } = line
  expect([line.account, line.amount, others]).toEqual(['Income', '285', []])
  // A slash took 5% of this stake, so 285 is what is left of 300.
  expect(Number(principalWithdrawn)).toBeCloseTo(300)
  expect(await withdrawals('Main')).toMatchObject([{ amount: '0', principalWithdrawn, rewardWithdrawn }])
  expect(await withdrawals('Income')).toMatchObject([{ amount: '285', position: '' }])
})

test('an operator registers, edits and retires a validator, and a signer changes a parameter', async () => {
  const other = await openStage({ parameters })
  const { founder: operator } = other
  try {
    const [{ id: signer }] = (await other.call('validator.list', {})).data
    await fails(operator.ask('validator.planRegister', { name: 'Second', stake: '1' }), {
      code: 'below_own_minimum',
      field: 'stake',
    })
    await operator.carryOut('validator.planRegister', { name: 'Second', stake: '1000', commission: '7.5' })
    const second = async () => (await operator.ask('validator.list')).data.find(({ id }) => id !== signer)
    const { id } = await second()
    // Its stake is exactly the minimum, so the fee has to come from notes.
    const edit = await operator.ask('validator.planEdit', { validator: id, name: 'Renamed' })
    expect(edit.inputs).toBe(1)
    await operator.confirm(edit)
    expect(await second()).toMatchObject({
      name: 'Renamed',
      commission: '7.5',
      status: 'waiting',
      stake: '1000',
      own: true,
    })
    await fails(operator.ask('validator.planUnjail', { validator: id }), { code: 'not_jailed' })
    await fails(operator.ask('proposal.planCreate', { validator: id, setSize: 4 }), { code: 'not_active' })
    await operator.carryOut('validator.planRetire', { validator: id })
    expect((await second()).status).toBe('retired')

    const cheap = await operator.ask('payment.plan', {
      payments: [{ address: operator.address, amount: '1' }],
    })
    await operator.carryOut('proposal.planCreate', { validator: signer, minimumFeeRate: '0.001' })
    expect((await other.call('proposal.list', {})).data).toMatchObject([
      { id: '1', status: 'passed', support: '100' },
    ])
    other.skip(2 * HOUR)
    await operator.ask('wallet.sync')
    expect((await other.call('proposal.list', {})).data).toMatchObject([
      { status: 'applied', change: { minimumFeeRate: '0.001' } },
    ])
    await fails(operator.ask('payment.confirm', { plan: cheap.plan }), { code: 'plan_stale' })
    const [proposed] = (await operator.ask('payment.list')).data
    expect((await statementOf(operator, { kind: 'governance' })).at(-1)).toMatchObject({
      fee: '0',
      stakeFee: proposed.fee,
    })
  } finally {
    await other.close()
  }
})

test('a higher commission is announced to stakers first, and a rename keeps it', async () => {
  const other = await openStage({ parameters })
  onTestFinished(() => other.close())
  const { founder: operator } = other
  const row = async () =>
    (await operator.ask('wallet.sync')) && (await operator.ask('validator.list')).data[0]
  const { id: validator } = await row()
  const edit = await operator.ask('validator.planEdit', { validator, commission: '40' })
  expect(edit.warnings).toEqual([expect.stringContaining('only after 60 minutes')])
  await operator.confirm(edit)
  const { commission, commissionRise } = await row()
  expect([commission, commissionRise.to]).toEqual(['5', '40'])
  await operator.carryOut('validator.planEdit', { validator, name: 'Renamed' })
  expect(await row()).toMatchObject({ name: 'Renamed', commission, commissionRise })
  const { warnings } = await operator.ask('stake.planAdd', { validator, amount: '1' })
  expect(warnings).toContainEqual(expect.stringContaining('raise its commission to 40%'))
  other.skip(2 * HOUR)
  expect(await row()).toMatchObject({ commission: '40', commissionRise: null })
})

test("the export adds up each day's rewards, but never across an end of its period", async () => {
  const other = await openStage({ parameters })
  onTestFinished(() => other.close())
  const { founder: operator } = other
  const [{ id: validator }] = (await operator.ask('validator.list')).data
  await operator.carryOut('validator.planEdit', { validator, name: '=1+1' })
  other.skip(new Date(other.now()).setHours(24 + 6, 0, 0, 0) - other.now())
  other.skip(2 * HOUR)
  const cut = other.now() + HOUR
  other.skip(2 * HOUR)
  other.skip(DAY)

  const rewards = async (period) =>
    (await statementOf(operator, period)).filter(({ kind }) => kind === 'reward')
  const days = await rewards()
  const before = await rewards({ to: new Date(cut).toISOString() })
  const after = await rewards({ from: new Date(cut).toISOString() })
  expect([days, before, after].map(({ length }) => length)).toEqual([2, 1, 2])
  expect(sumOf([...before, ...after], 'rewardEarned')).toBe(sumOf(days, 'rewardEarned'))
  expect(after.at(-1)).toEqual(days.at(-1))
  expect(days[0].validator).toBe("'=1+1")
})

test('a proposal of later rules is listed, and gets no vote from this release', async () => {
  const other = await openStage({ parameters, validators: ['founder', 'second'] })
  onTestFinished(() => other.close())
  const { chain, founder: operator } = other
  const { position } = chain.genesis.charter.validators[1].request
  chain.confirm(
    chain.wallet('second').act(position, { kind: 'propose', changes: { rulesVersion: RULES_VERSION + 1 } }),
  )
  await operator.ask('wallet.sync')
  expect((await other.call('proposal.list', {})).data).toMatchObject([
    { status: 'open', change: { rulesVersion: RULES_VERSION + 1 } },
  ])
  const { id } = (await operator.ask('validator.list')).data.find(({ own }) => own)
  await fails(operator.ask('proposal.planVote', { validator: id, proposal: '1' }), {
    code: 'unsupported_rules',
  })
})

test('a jailed operator is told to wait, and then returns to the active set', async () => {
  const validators = ['founder', 'second', 'third', 'fourth']
  // Under rules 1 the misses that one proposer records are enough.
  const other = await openStage({
    rules: 1,
    validators,
    parameters: { ...parameters, epochPeriod: 60_000, downtimeWindow: 1 },
  })
  onTestFinished(() => other.close())
  const { founder: operator } = other
  const own = async () =>
    (await operator.ask('wallet.sync')) && (await operator.ask('validator.list')).data.find((row) => row.own)
  const { id } = await own()
  const absent = [other.chain.tip.validators.findIndex((signer) => hexOf(signer.id) === id)]
  other.chain.seal([], { absent })
  other.skip(60_000)
  expect(await own()).toMatchObject({ status: 'jailed', share: '0' })
  await fails(operator.ask('validator.planUnjail', { validator: id }), { code: 'still_jailed' })
  other.skip(HOUR)
  await operator.carryOut('validator.planUnjail', { validator: id })
  other.skip(60_000)
  expect((await own()).status).toBe('active')
})

test('what stakes round off is counted as earned, in the export and in the rewards over time', async () => {
  const other = await openStage({ parameters: { ...parameters, issuanceRate: 0 } })
  onTestFinished(() => other.close())
  const { chain, founder } = other
  const [{ request }] = chain.genesis.charter.validators
  const { validator, salt } = read(chain.state, stakingSlots.position(request.position))
  const stranger = chain.wallet('stranger')
  async function confirm(transaction) {
    chain.confirm(transaction)
    const lines = await statementOf(founder)
    const { earned } = (await founder.ask('stake.rewards')).data.at(-1)
    expect(sumOf(lines, 'stakeFee')).toBe(0n)
    expect(sumOf(lines, 'rewardEarned', 'commissionEarned')).toBe(unitsOf(earned))
  }
  chain.confirm(chain.founder.pay(stranger, 20_000n * COIN))
  for (let amount = 1n; amount <= 4n; amount++) {
    await confirm(stranger.stake(validator, 1000n * COIN + amount))
    const topUp = { kind: 'stake', salt, validator, amount }
    await confirm(chain.founder.act(request.position, topUp, { fromStake: false }))
  }
  expect(sumOf(await statementOf(founder, { kind: 'stake' }), 'rewardEarned')).toBeGreaterThan(0n)
})
