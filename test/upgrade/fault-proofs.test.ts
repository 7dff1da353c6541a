// A fraud is proved under the rules of its own block, on either side of an upgrade.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { replayBlock } from '../../src/main/ledger/block.ts'
import { proposalAction } from '../../src/main/ledger/features/governance/actions.ts'
import { sameBytes } from '../../src/main/ledger/fields.ts'
import { read, slots, update } from '../../src/main/ledger/records.ts'
import { checkFaultProof } from '../../src/main/verifier/kinds/fault-proof.ts'
import { COIN } from '../support/chain.ts'
import { cliAt } from '../support/cli.ts'
import { accuse, altered } from '../support/frauds.ts'
import { evidenceOf, serve, syncedLight, untilState } from '../support/light-nodes.ts'
import { releasedCommand } from '../support/release.ts'
import { scratchFolder } from '../support/scratch.ts'
import { SignedChain } from '../support/signed-chain.ts'
import { until } from '../support/until.ts'
import { runProgram } from './program.ts'

const released = releasedCommand()
const PERIOD = 10_000
const START = Date.now() - 10 * PERIOD

// Its clock stands still, so each block is a millisecond after the last unless a step says otherwise.
const base = new SignedChain({
  rules: 1,
  now: () => START,
  parameters: { epochPeriod: PERIOD, parameterDelay: PERIOD, heartbeatPeriod: 100 * PERIOD },
})
const validator = base.genesis.charter.validators[0].request
const propose = (chain, changes) => chain.founder.act(validator.position, proposalAction(changes))
base.idle(1)
base.confirm(base.founder.pay(base.wallet('staker'), 1000n * COIN))
base.confirm(propose(base, { rulesVersion: 2 }))

/** The next blocks of `base`, in their order. */
const STEPS = ['before', 'applying', 'first', 'later']
const heightOf = (step) => base.height + 1 + STEPS.indexOf(step)

/** A payment, a stake and a proposal that only rules 2 know, so that the two versions differ on each block. */
const traffic = (chain) => [
  chain.founder.pay(chain.wallet('baker'), COIN),
  chain.wallet('staker').stake(chain.tip.validators[0].id, COIN),
  propose(chain, { issuanceRate: 300 }),
]

/** Seals the steps up to `last`, which `cheat` executes if it is given, and the block that signs its result. */
function sealUpTo(chain, last, cheat) {
  const results = {}
  for (const step of STEPS.slice(0, STEPS.indexOf(last) + 1)) {
    if (step === 'applying' || step === 'later') chain.time += PERIOD
    const lie = cheat && step === last ? (state, block) => cheat(state, block, chain.random) : undefined
    results[step] = chain.seal(traffic(chain), { cheat: lie })
  }
  chain.seal([], { cheat: cheat && (() => {}) })
  return results
}

function mint(state, block, random) {
  replayBlock(state, block, random)
  update(state, slots.supply, (supply) => (supply.notes += COIN))
}

const [RULES_1] = read(base.state, slots.network).rules

/** Executes a block as if the network's record named `rules`, and leaves that record as `recorded` says. */
const executingUnder = (rules, recorded) => (state, block, random) => {
  const { key, codec } = slots.network
  const network = read(state, slots.network)
  const pretended = codec.encode({ ...network, rules: rules(block.height) })
  const get = (asked) => (sameBytes(asked, key) ? pretended : state.get(asked))
  replayBlock(altered(state, { get }), block, random)
  state.set(key, codec.encode({ ...network, rules: recorded?.(block.height) ?? network.rules }))
}
const rules2From = (offset) => (height) => [RULES_1, { version: 2, from: height + offset }]

const recording = (rules) => (state, block, random) => {
  replayBlock(state, block, random)
  update(state, slots.network, (network) => (network.rules = rules(block.height)))
}

async function verify(proof, command) {
  const file = join(scratchFolder(), 'fault-proof.json')
  writeFileSync(file, JSON.stringify(proof))
  return cliAt(undefined, { command }).run(['verify', file])
}

describe('an honest upgrade', () => {
  const chain = base.fork()
  const results = sealUpTo(chain, 'later')

  it('changes the rules after the block that applies it', () => {
    expect(read(chain.state, slots.network).rules).toEqual([RULES_1, { version: 2, from: heightOf('first') }])
    const verdicts = STEPS.map((step) => results[step].outcomes.map(({ refusal }) => refusal?.code ?? 'ok'))
    const [underRules1, underRules2] = [
      ['ok', 'ok', 'invalid_encoding'],
      ['ok', 'ok', 'ok'],
    ]
    expect(verdicts).toEqual([underRules1, underRules1, underRules2, underRules2])
  })

  it.each(STEPS)('gives no proof against the block "%s"', (step) => {
    expect(checkFaultProof(accuse(chain, heightOf(step))).reason).toMatch(/exactly the result/)
  })

  it('is what the frauds below would give if they named the true rules', () => {
    for (const [step, cheat] of [
      ['applying', recording(rules2From(1))],
      ['applying', executingUnder(() => [RULES_1], rules2From(1))],
      ['first', executingUnder(rules2From(0))],
    ]) {
      const twin = base.fork()
      sealUpTo(twin, step, cheat)
      expect(checkFaultProof(accuse(twin, heightOf(step))).reason).toMatch(/exactly the result/)
    }
  })

  it('is audited to its end', async () => {
    const auditor = await syncedLight(await serve(chain))
    auditor.setAudit(true)
    await until(() => auditor.status().auditedHeight === heightOf('later'), 'the audit')
    expect(auditor.status().alarm).toBeNull()
  })
})

describe('a fraud halts an auditor, and its proof convinces a light node and "sotto verify"', () => {
  it.each([
    ['coins minted in the block before the upgrade', 'before', mint],
    ['coins minted in the last block of rules 1, which applies it', 'applying', mint],
    ['coins minted in the first block of rules 2', 'first', mint],
    ['coins minted later', 'later', mint],
    ['rules 2 recorded before they are due', 'before', recording(rules2From(1))],
    ['rules 2 applied before they are due', 'before', executingUnder(rules2From(0))],
    [
      'rules 2 applied to the last block of rules 1',
      'applying',
      executingUnder(rules2From(0), rules2From(1)),
    ],
    ['the upgrade left out of the record', 'applying', recording(() => [RULES_1])],
    ['the upgrade put off by a block', 'applying', recording(rules2From(2))],
    ['rules 1 applied to the first block of rules 2', 'first', executingUnder(() => [RULES_1])],
    ['rules 1 applied later', 'later', executingUnder(() => [RULES_1])],
  ])('%s', async (_, step, cheat) => {
    const chain = base.fork()
    const gateway = await serve(chain)
    const [auditor, member] = [await syncedLight(gateway), await syncedLight(gateway)]
    auditor.setAudit(true)
    sealUpTo(chain, step, cheat)

    const height = heightOf(step)
    const alarm = { kind: 'fraud', height, hasEvidence: true }
    expect(await untilState(auditor, 'halted')).toMatchObject({ alarm, auditedHeight: height - 1 })
    expect(await untilState(member, 'halted')).toMatchObject({ alarm, auditedHeight: null })
    expect(member.status().height).toBeLessThan(height)
    expect(await verify(evidenceOf(member))).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`block ${height}`),
    })
  })
})

describe('the released program', () => {
  function cheatedAt(step) {
    const chain = base.fork()
    sealUpTo(chain, step, mint)
    return chain
  }

  it("accepts this one's proof against the last block of rules 1", async () => {
    const proof = accuse(cheatedAt('applying'), heightOf('applying'))
    expect((await verify(proof, released)).code).toBe(0)
  })

  it('asks to be updated for a proof against the first block of rules 2', async () => {
    const proof = accuse(cheatedAt('first'), heightOf('first'))
    const { code, stdout, stderr } = await verify(proof, released)
    expect([code, stdout + stderr]).toEqual([2, expect.stringMatching(/Update Sotto/)])
  })

  it('makes a proof against the last block of rules 1 that halts a light node of this one', async () => {
    const chain = base.fork()
    const gateway = await serve(chain)
    const member = await syncedLight(gateway)
    const auditor = await runProgram({ command: released })
    onTestFinished(auditor.close)
    await auditor.call('network.join', { link: gateway.invite() })
    await auditor.call('network.setAudit', { enabled: true })
    sealUpTo(chain, 'applying', mint)
    const alarm = { kind: 'fraud', height: heightOf('applying'), hasEvidence: true }
    expect(await untilState(member, 'halted')).toMatchObject({ alarm })
  })
})
