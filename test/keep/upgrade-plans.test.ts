import { describe, expect, onTestFinished, test } from 'vitest'
import { provePossession } from '../../src/main/ledger/features/staking/possession.ts'
import { RULES_VERSION } from '../../src/main/ledger/limits.ts'
import { describeRules } from '../../src/shared/rules-words.ts'
import { COIN, consensusSecretOf } from '../support/chain.ts'
import { PASSWORD } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { signerOf } from '../support/signed-chain.ts'
import { HOUR, openStage, unitsOf } from '../support/stage.ts'
import { statementOf, sumOf } from '../support/statement.ts'

const LATER = RULES_VERSION + 1
const fails = (promise, code, message = /./) =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringMatching(message) })

async function open(options) {
  const stage = await openStage({ parameters: { parameterDelay: 2 * HOUR }, ...options })
  onTestFinished(() => stage.close())
  const { chain, founder } = stage
  const synced = (method) => founder.ask('wallet.sync').then(() => stage.call(method, {}))
  return Object.assign(stage, {
    rules: async () => (await synced('network.status')).rules,
    proposals: async () => (await synced('proposal.list')).data,
    own: async () => (await founder.ask('validator.list')).data.find(({ own }) => own).id,
    /** An action of the founding validator with this name. */
    act(name, action) {
      const { request } = chain.genesis.charter.validators.find((each) => each.request.name === name)
      chain.confirm(chain.wallet(name).act(request.position, action))
      return founder.ask('wallet.sync')
    },
    /** One more validator of the founder's key. */
    register(name, coins) {
      signerOf(name)
      const fresh = chain.founder.newPosition()
      const proof = provePossession(consensusSecretOf(name), chain.chainId, fresh.position)
      const profile = { name, commission: 0, minimumOwnStake: 0n, amount: coins * COIN }
      const action = { kind: 'registerValidator', ...fresh, ...profile, ...proof }
      chain.confirm(chain.founder.prove(chain.founder.draft({ action })))
    },
  })
}

describe('on rules 1', () => {
  test('the only signer upgrades in one step, and can do no more until the date', async () => {
    const stage = await open({ rules: 1 })
    const { founder } = stage
    const validator = await stage.own()
    expect(await stage.rules()).toEqual({ version: 1, latest: RULES_VERSION, upgrade: null })
    expect(describeRules(await stage.rules())[1]).toContain('sotto network upgrade')
    await fails((await stage.cast('member')).ask('network.planUpgrade'), 'not_operator')
    await fails(
      founder.ask('proposal.planCreate', { validator, issuance: '3' }),
      'upgrade_needed',
      /network upgrade/,
    )

    const plan = await founder.ask('network.planUpgrade')
    expect(plan.summary).toBe(`Propose version ${RULES_VERSION} of the rules.`)
    expect(plan.warnings.join(' ')).toMatch(
      /passes at once.* 2 hours after .* must update Sotto .* cannot be called off\.$/,
    )
    await founder.confirm(plan)
    const { upgrade } = await stage.rules()
    expect(upgrade).toMatchObject({ proposal: '1', version: RULES_VERSION, status: 'passed', support: '100' })
    expect((Date.parse(upgrade.effectiveAt) - stage.now()) / HOUR).toBeCloseTo(2, 1)
    await fails(founder.ask('network.planUpgrade'), 'nothing_to_do', /have passed, and apply from/)
    await fails(founder.ask('network.planUpgrade', { callOff: true }), 'upgrade_needed')
    await fails(
      founder.ask('proposal.planCallOff', { proposal: '1' }),
      'upgrade_needed',
      /upgrade has passed/,
    )

    stage.skip(3 * HOUR)
    expect(await stage.rules()).toEqual({ version: RULES_VERSION, latest: RULES_VERSION, upgrade: null })
    await fails(founder.ask('network.planUpgrade'), 'nothing_to_do', /the latest/)
    await founder.carryOut('proposal.planCreate', { validator, issuance: '3.25' })
    stage.skip(3 * HOUR)
    expect(await stage.proposals()).toMatchObject([
      { id: '2', status: 'applied', change: { issuance: '3.25' } },
      { id: '1', status: 'applied', change: { rulesVersion: RULES_VERSION } },
    ])
    expect((await stage.call('staking.info', {})).issuance).toBe('3.25')
  })

  test('an upgrade that carries another change gets no vote unasked, and a proposer votes once', async () => {
    const stage = await open({ rules: 1, validators: ['founder', 'b', 'c'] })
    const { founder } = stage
    await stage.act('b', { kind: 'propose', changes: { rulesVersion: RULES_VERSION, setSize: 1 } })
    const byName = await founder.ask('proposal.planVote', { validator: await stage.own(), proposal: '1' })
    expect(byName.warnings[0]).toMatch(/^Proposal 1 is for at most 1 active validator and version/)
    const plan = await founder.ask('network.planUpgrade')
    expect([plan.summary, plan.warnings.at(-1)]).toEqual([
      expect.stringMatching(/^Propose/),
      expect.stringContaining('this is 33.33%'),
    ])
    await founder.confirm(plan)
    await fails(founder.ask('network.planUpgrade'), 'nothing_to_do', /Proposal 2 has 33.33%/)
  })

  test("a wallet's validators vote in one plan, which stops where the upgrade passes", async () => {
    const stage = await open({ rules: 1, validators: ['founder', 'b'] })
    const { founder } = stage
    stage.register('second', 9000n)
    stage.register('third', 5000n)
    stage.skip(2 * HOUR)
    await stage.act('b', { kind: 'propose', changes: { rulesVersion: RULES_VERSION } })
    const { upgrade } = await stage.rules()
    expect(upgrade).toMatchObject({ status: 'open', effectiveAt: null, closesAt: expect.any(String) })

    const plan = await founder.ask('network.planUpgrade')
    expect(plan.summary).toBe('Vote for proposal 1, with 2 validators.')
    const { base64: file } = (await founder.ask('offline.export', { plan: plan.plan })).file
    expect((await founder.ask('offline.review', { file })).summary).toBe(plan.summary)
    await founder.confirm(plan)
    expect(await stage.proposals()).toMatchObject([{ status: 'passed', voters: { length: 3 } }])
  })
})

describe('on rules 2', () => {
  test('a passed upgrade that this release lacks is announced, and called off by a third', async () => {
    const stage = await open({ validators: ['founder', 'b', 'c', 'd'] })
    const { founder } = stage
    await fails(founder.ask('network.planUpgrade', { callOff: true }), 'nothing_to_do')
    await stage.act('b', { kind: 'propose', changes: { rulesVersion: LATER } })
    await fails(founder.ask('network.planUpgrade'), 'unsupported_rules')
    await fails(founder.ask('network.planUpgrade', { callOff: true }), 'not_proposer')
    for (const name of ['c', 'd']) await stage.act(name, { kind: 'vote', proposal: 1 })
    expect(describeRules(await stage.rules())[1]).toMatch(/has passed.*update Sotto before then/)

    const plan = await founder.ask('network.planUpgrade', { callOff: true })
    expect(plan.summary).toBe('Call off proposal 1.')
    expect(plan.warnings[1]).toMatch(/^The objectors will hold 2[45][.\d]*% .* still applies/)
    const { id } = await founder.confirm(plan)
    expect((await founder.history())[0]).toMatchObject({ transaction: id, kind: 'governance' })
    expect((await stage.rules()).upgrade).toMatchObject({ status: 'passed', objectors: [await stage.own()] })
    await fails(founder.ask('proposal.planCallOff', { proposal: '1' }), 'already_objected')

    await stage.act('c', { kind: 'callOff', proposal: 1 })
    stage.skip(3 * HOUR)
    expect(await stage.rules()).toMatchObject({ version: RULES_VERSION, upgrade: null })
    expect(await stage.proposals()).toMatchObject([
      { status: 'calledOff', effectiveAt: null, objectors: { length: 2 } },
    ])
    await fails(founder.ask('proposal.planCallOff', { proposal: '1' }), 'proposal_closed')
  })

  test('a proposer withdraws an open proposal, whose issuance rate an offline review shows', async () => {
    const stage = await open({ validators: ['founder', 'b'] })
    const { founder } = stage
    const validator = await stage.own()
    const plan = await founder.ask('proposal.planCreate', { validator, issuance: '0' })
    const { base64: file } = (await founder.ask('offline.export', { plan: plan.plan })).file
    expect((await founder.ask('offline.review', { file })).summary).toBe(
      'Propose new coins for stakers of 0% a year.',
    )
    await founder.confirm(plan)
    await fails(founder.ask('proposal.planCreate', { validator, setSize: 3 }), 'proposal_open')
    await founder.carryOut('proposal.planCallOff', { proposal: '1' })
    expect(await stage.proposals()).toMatchObject([{ status: 'calledOff', change: { issuance: '0' } }])
    await expect(founder.ask('proposal.planCreate', { validator, issuance: '500' })).rejects.toMatchObject({
      field: 'issuance',
    })
  })

  test('rewards that are paid out ahead of a stake are announced, and the export adds up', async () => {
    const stage = await open({ parameters: { epochPeriod: 24 * HOUR } })
    const { founder } = stage
    stage.skip(12 * HOUR)
    await founder.carryOut('stake.planAdd', { validator: await stage.own(), amount: '500' })
    expect(stage.chain.entries().filter(({ body }) => body.kind === 'epoch')).toEqual([])
    const [added, genesis] = (await founder.ask('stake.list')).data
    const paid = sumOf(founder.events('reward'), 'amount')
    expect(paid).toBeGreaterThan(0n)
    expect(unitsOf(genesis.earned)).toBe(paid)
    expect(Number(added.earned)).toBeCloseTo(0, 6)
    const lines = await statementOf(founder)
    expect(lines.slice(-2).map(({ kind }) => kind)).toEqual(['reward', 'stake'])
    expect(sumOf(lines, 'rewardEarned') + sumOf(lines, 'commissionEarned')).toBe(paid)
    expect(lines.at(-1).stakeBalance).toBe((await founder.balance()).staked)
  })
})

test('the plan of a registration warns of the power that it would take', async () => {
  const { founder } = await open({ rules: 1 })
  const { warnings } = await founder.ask('validator.planRegister', { name: 'New', stake: '10000' })
  expect(warnings.join(' ')).toMatch(
    /stops the chain for good .* take 50% of the power .* whether its node runs or not/,
  )
})

test('the command line offers the upgrade, makes it, and then has nothing to do', async () => {
  const stage = await open({ rules: 1 })
  await stage.restart([], async () => {
    const { run, json } = cliAt(stage.home, { env: { SOTTO_PASSWORD: PASSWORD } })
    const upgrade = ['network', 'upgrade', '--wallet', 'founder', '--yes', '--wait']
    expect((await run(['status'])).stdout).toMatch(/Rules: +Version 1\n +Version \d is available/)
    const { code, stdout, stderr } = await run(upgrade)
    expect([code, stdout, stderr]).toEqual([
      0,
      expect.stringContaining('confirmed'),
      expect.stringContaining('cannot be called off'),
    ])
    expect(await json(...upgrade)).toMatchObject({ status: 'nothingToDo' })
    expect(await run([...upgrade, '--call-off'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('runs rules 1'),
    })
  })
})
