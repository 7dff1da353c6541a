import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { COIN } from '../../../../test/support/chain.ts'
import { FRAUDS } from '../../../../test/support/frauds.ts'
import {
  evidenceOf,
  joinLight,
  offencesOf,
  restartLight,
  serve,
  syncedLight,
  untilState,
} from '../../../../test/support/light-nodes.ts'
import { asReleased, withholding } from '../../../../test/support/old-blocks.ts'
import { SignedChain, signersOf } from '../../../../test/support/signed-chain.ts'
import { until } from '../../../../test/support/until.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { RULES_VERSION } from '../../ledger/limits.ts'
import { read, slots, update } from '../../ledger/records.ts'
import { proveReads } from '../../ledger/state/witness.ts'
import { checkFaultProof, writeFaultProof } from '../../verifier/kinds/fault-proof.ts'

let base
beforeAll(() => {
  base = new SignedChain()
  base.idle(2)
  base.confirm(base.founder.pay(base.wallet('baker'), COIN))
})

async function auditing(gateway) {
  const light = await syncedLight(gateway)
  light.setAudit(true)
  return light
}

const audited = (light, chain) =>
  until(() => light.status().auditedHeight === chain.height - 1, 'the audit', 30_000)
const inflate = (state) => void update(state, slots.supply, (supply) => (supply.notes += COIN))

/** The proof that an auditor of that chain makes. */
async function proofAgainst(chain) {
  const auditor = await auditing(await serve(chain))
  await untilState(auditor, 'halted')
  return evidenceOf(auditor)
}

function cheated(chain) {
  chain.seal([], { cheat: inflate })
  chain.seal()
  return chain
}

describe('an honest chain', () => {
  it('is audited to its end and on, across epochs, with its supply accounted for', async () => {
    let now = Date.now() - 60_000
    const chain = new SignedChain({
      validators: ['founder', 'b'],
      parameters: { epochPeriod: 5000 },
      now: () => (now += 200),
    })
    chain.idle(70)
    chain.confirm(chain.founder.issue('BREAD', 500n))
    const light = await syncedLight(await serve(chain))
    expect([light.status().auditedHeight, light.supply().audited]).toEqual([null, false])
    light.setAudit(true)
    await audited(light, chain)
    chain.confirm(chain.founder.pay(chain.wallet('baker'), COIN))
    await audited(light, chain)

    expect(await light.sync()).toMatchObject({ state: 'verified', alarm: null })
    const { data, audited: isAudited } = light.supply()
    const units = (amount) => Math.round(Number(amount) * 1e8)
    expect(isAudited).toBe(true)
    expect(read(chain.state, slots.supply).issued).toBeGreaterThan(0n)
    expect(data[0].parts.reduce((sum, { amount }) => sum + units(amount), 0)).toBe(units(data[0].total))
    expect(data[1]).toMatchObject({ asset: { ticker: 'BREAD' }, total: '500' })
  })

  it('is followed and audited across the hand-over, by an old member and a new one', async () => {
    const chain = base.fork()
    const gateway = await serve(chain)
    const old = await joinLight(gateway)
    const { operator } = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.confirm(chain.founder.act(operator, { kind: 'handOver' }))
    chain.idle(1)
    expect(chain.tip.header.lastBlockId.hash).toHaveLength(0)
    chain.confirm(chain.founder.pay(chain.wallet('baker'), COIN))
    old.setAudit(true)
    await old.sync()
    for (const light of [old, await auditing(gateway)]) {
      await audited(light, chain)
      expect([light.engine(), light.status().state, offencesOf(light, gateway)]).toEqual([
        'cometbft',
        'verified',
        [],
      ])
    }
  })

  it('is audited on from where it stopped, or anew if that ledger is damaged', async () => {
    const gateway = await serve(base.fork())
    const first = await auditing(gateway)
    await audited(first, base)
    const second = await restartLight(first, () => {
      gateway.chain.idle(1)
      gateway.requests = []
    })
    second.start()
    await audited(second, gateway.chain)
    expect(gateway.asked('block_range')).toEqual([{ from: String(base.height), to: String(base.height + 1) }])
    const third = await restartLight(second, () =>
      writeFileSync(join(first.folder, 'audit.sqlite'), 'x'.repeat(999)),
    )
    third.start()
    await audited(third, gateway.chain)
  })
})

describe('a chain that votes in later rules', () => {
  /** `last` is the last block under this release's rules. */
  async function upgraded() {
    const chain = new SignedChain({ parameters: { epochPeriod: 1000, parameterDelay: 1000 } })
    chain.idle(2)
    const gateway = await serve(chain)
    const light = await syncedLight(gateway)
    const { operator } = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.seal([
      chain.founder.act(operator, { kind: 'propose', changes: { rulesVersion: RULES_VERSION + 1 } }),
    ])
    chain.time += 2000
    while (read(chain.state, slots.network).rules.length === 1) chain.seal()
    return { chain, gateway, light, last: chain.height }
  }

  function mintAndRewrite(chain, change) {
    const cheat = (state) => {
      inflate(state)
      update(state, slots.network, ({ rules }) => change(rules))
    }
    chain.seal([], { cheat })
    chain.seal([], { cheat: inflate })
  }

  function expectStopped(light, last) {
    expect(light.status()).toMatchObject({
      state: 'stale',
      reason: expect.stringMatching(/Update Sotto/),
      alarm: null,
    })
    expect(light.status().height).toBeLessThan(last)
    expect(() => light.assertCanPay()).toThrow(/Update Sotto/)
  }

  it('is audited up to them; the node asks for an update, refuses to pay, and accuses no one', async () => {
    const { chain, gateway, light, last } = await upgraded()
    for (let i = 0; i < 2; i++) chain.seal([], { cheat: inflate })
    light.setAudit(true)
    await expect(light.sync()).rejects.toThrow(`version ${RULES_VERSION + 1} of the rules. Update Sotto`)
    await until(() => light.status().auditedHeight === last)
    expectStopped(light, last)
    expect(offencesOf(light, gateway)).toEqual([])

    const again = await restartLight(light, () => (gateway.requests = []))
    await expect(again.sync()).rejects.toThrow(/Update Sotto/)
    await until(() => again.status().auditedHeight === last)
    await again.close()
    expect([...gateway.asked('block'), ...gateway.asked('block_range')]).toEqual([])
  })

  it('stays stopped after a restart, when they are taken back, and offline', async () => {
    const { chain, gateway, light, last } = await upgraded()
    chain.seal([], { cheat: inflate })
    await expect(light.sync()).rejects.toThrow(/Update Sotto/)
    const again = await restartLight(light)
    expectStopped(again, last)
    mintAndRewrite(chain, (rules) => rules.pop())
    await expect(again.sync()).rejects.toThrow(/Update Sotto/)
    expectStopped(again, last)
    await gateway.close()
    await expect(again.sync()).rejects.toMatchObject({ code: 'no_provider' })
    expectStopped(again, last)
  })

  it('and changes the record that names them stops the node all the same, for good', async () => {
    const { chain, gateway, light, last } = await upgraded()
    const { key } = slots.network
    const record = chain.state.get(key)
    const seal = (value) => {
      // The test's engine reads the record as it seals.
      const get = chain.state.get.bind(chain.state)
      chain.state.get = (asked) => (asked === key ? record : get(asked))
      chain.seal([], { cheat: (state) => state.set(key, value) })
    }
    for (let i = 0; i < 2; i++) seal(Uint8Array.of(...record, 0))
    await expect(light.sync()).rejects.toMatchObject({ code: 'unreadable_state' })
    expectStopped(light, last)
    expectStopped(await restartLight(light), last)
    expect(offencesOf(light, gateway)).toEqual([])
  })

  it('is not followed back to earlier rules', async () => {
    const { chain, light, last } = await upgraded()
    mintAndRewrite(chain, (rules) => rules.push({ version: 1, from: last + 2 }))
    await expect(light.sync()).rejects.toThrow(/Update Sotto/)
    expectStopped(light, last)
  })

  it('and hides a fraud by erasing them halts an auditor', async () => {
    const { chain, light, last } = await upgraded()
    mintAndRewrite(chain, (rules) => rules.pop())
    expect(await light.sync()).toMatchObject({ state: 'verified' })
    light.setAudit(true)
    await untilState(light, 'halted')
    expect(light.status()).toMatchObject({ height: last, alarm: { kind: 'fraud', height: last + 1 } })
    expect(() => light.assertCanPay()).toThrow(/denies it/)
  })
})

describe('a withheld block', () => {
  it('raises an alarm that names it, until a provider gives it', async () => {
    const gateway = withholding(await serve(base), (height) => height === 3)
    const light = await auditing(gateway)
    await until(() => light.status().alarm)
    expect(light.status()).toMatchObject({
      auditedHeight: 2,
      alarm: { kind: 'withheld', height: 3, hasEvidence: false },
    })
    light.providers.add((await serve(base)).url)
    await audited(light, base)
    expect(light.status().alarm).toBeNull()
  })

  it('is also what a block stripped of its payment amounts to', async () => {
    const gateway = asReleased(await serve(base))
    gateway.lies.block = (result) => ({ ...result, block: { ...result.block, transactions: [] } })
    const light = await auditing(gateway)
    expect(await until(() => light.status().alarm)).toMatchObject({ kind: 'withheld', height: 3 })
    expect(offencesOf(light, gateway)[0]).toMatch(/block 3 that is not the signed one/)
  })
})

describe("an auditor's proof", () => {
  const cases = [...Object.keys(FRAUDS).map((fraud) => [fraud, 'this release']), ['coins minted', '0.1.0']]
  it.each(cases)('of %s halts a separate light node through a gateway of %s', async (fraud, release) => {
    const chain = base.fork()
    const gateway = await serve(chain)
    if (release === '0.1.0') asReleased(gateway)
    const [auditor, member] = [await auditing(gateway), await syncedLight(gateway)]
    const height = FRAUDS[fraud](chain)
    chain.idle(2)
    const alarm = { kind: 'fraud', height, hasEvidence: true }
    expect(await untilState(auditor, 'halted')).toMatchObject({ alarm, auditedHeight: height - 1 })
    expect(await untilState(member, 'halted')).toMatchObject({ alarm, auditedHeight: null })
    expect(member.status().height).toBeLessThan(height)
    expect(member.stream.read(0, 100).filter((entry) => entry.height >= height)).toEqual([])
    expect(() => member.assertCanPay()).toThrow(/rules do not give/)
    const mismatch = fraud.includes('validator') ? 'validators' : 'state'
    expect(checkFaultProof(evidenceOf(member))).toMatchObject({ valid: true, height, mismatch })
  })

  it('halts, as a file, a node that went past the fraud, and takes it back to the last good block', async () => {
    const chain = base.fork()
    const height = FRAUDS['coins minted'](chain)
    const proof = await proofAgainst(chain)
    chain.usurpers = signersOf('successor')
    chain.idle(5)
    const first = await syncedLight(await serve(chain))
    expect(first.stream.size).toBe(base.state.size('stream') + 1)
    expect(await first.reportFault(proof)).toBe(true)
    const light = await restartLight(first)
    expect(light.status()).toMatchObject({ state: 'halted', height: height - 1 })
    expect([light.stream.size, light.stream.noteCount('native')]).toEqual([
      base.state.size('stream'),
      base.state.size('nativeNotes'),
    ])
    expect(light.state().supply).toEqual(read(base.state, slots.supply))
  })

  it('halts an offline node by its links, whether the node is behind it or ahead', async () => {
    const chain = base.fork()
    const gateway = await serve(chain)
    const behind = await joinLight(gateway)
    cheated(chain).usurpers = signersOf('successor')
    chain.idle(3)
    const ahead = await syncedLight(gateway)
    await gateway.close()
    const proof = await proofAgainst(chain)
    expect(await ahead.reportFault({ ...proof, links: { earlier: [], later: [] } })).toBe(false)
    expect([await behind.reportFault(proof), await ahead.reportFault(proof)]).toEqual([true, true])
  })

  it('is made even if the block differs from its signed parts', async () => {
    const chain = cheated(base.fork())
    const block = chain.whole[base.height + 1]
    block.lastCommit = { ...block.lastCommit, round: 7 }
    expect(checkFaultProof(await proofAgainst(chain)).valid).toBe(true)
  })

  it('shows a first header that does not follow from the genesis', async () => {
    const chain = base.fork(0)
    inflate(chain.state)
    chain.states[0] = chain.state.snapshot()
    chain.idle(3)
    const proof = await proofAgainst(chain)
    expect(checkFaultProof(proof)).toMatchObject({ valid: true, height: 0 })
    expect(await (await syncedLight(await serve(chain))).reportFault(proof)).toBe(true)
  })

  it("halts nothing if it is about a retired validator's forgery, or another network", async () => {
    const chain = base.fork()
    chain.usurpers = signersOf('successor')
    chain.idle(4)
    const forged = await proofAgainst(cheated(base.fork()))
    const foreign = await proofAgainst(cheated(new SignedChain({ seed: 'other' })))
    const gateway = await serve(chain)
    gateway.faultProofs.push(Buffer.from(JSON.stringify(forged)))
    const light = await syncedLight(gateway)
    for (const proof of [forged, foreign]) {
      expect([checkFaultProof(proof).valid, await light.reportFault(proof)]).toEqual([true, false])
    }
    expect(await light.sync()).toMatchObject({ state: 'verified', alarm: null })
  })

  it('that claims rules of a later release is passed over, and stalls nothing', async () => {
    const forged = base.fork()
    forged.seal([], {
      cheat: (state) =>
        void update(state, slots.network, ({ rules }) => rules.push({ version: RULES_VERSION + 1, from: 1 })),
    })
    for (let i = 0; i < 2; i++) forged.seal([], { cheat() {} })
    const height = forged.height - 1
    const witness = proveReads(forged.states[height - 1], { keys: [slots.network.key] })
    const step = { of: 'block', signed: forged.signed[height], block: forged.whole[height], witness }
    const file = Buffer.from(writeFaultProof({ step, result: forged.tip, links: { earlier: [], later: [] } }))
    expect(() => checkFaultProof(JSON.parse(file))).toThrow(/Update Sotto/)
    const gateway = await serve(base)
    gateway.faultProofs.push(file)
    const light = await joinLight(gateway)
    expect(await light.sync()).toMatchObject({ state: 'verified', alarm: null })
    expect(light.providers.list()).toMatchObject([{ offences: [], newer: true }])
  })

  it('of a later format is passed over too, and hides no readable one', async () => {
    const chain = cheated(base.fork())
    const proof = await proofAgainst(chain)
    const witness = Buffer.from(proof.step.witness, 'base64').fill(2, 0, 1).toString('base64')
    const later = [
      { ...proof, version: 2 },
      { kind: 'fault-proof', version: 3 },
      { ...proof, step: { ...proof.step, witness } },
    ]
    for (const json of later) expect(() => checkFaultProof(json)).toThrow(/needs a newer Sotto/)
    const gateway = await serve(chain)
    gateway.faultProofs = later.map((json) => Buffer.from(JSON.stringify(json)))
    const light = await syncedLight(gateway)
    expect(light.providers.list()).toMatchObject([{ state: 'connected', offences: [], newer: true }])
    light.assertCanPay()
    gateway.faultProofs.push(Buffer.from(JSON.stringify(proof)))
    await expect(light.sync()).rejects.toMatchObject({ code: 'halted' })
  })

  it('that is false counts against the gateway that passed it on', async () => {
    const [honest, liar] = [await serve(base), await serve(base)]
    liar.faultProofs.push(Buffer.from('{"kind": "fault-proof"}'))
    const light = await syncedLight(honest.invite(base.tip, [honest.url, liar.url]))
    expect(offencesOf(light, liar)[0]).toMatch(/false fault proof/)
    expect(light.status().state).toBe('verified')
  })

  it('is not read if it is stuffed with over a million values', async () => {
    const chain = cheated(base.fork())
    const proof = await proofAgainst(chain)
    const light = await syncedLight(await serve(chain))
    expect(await light.reportFault({ ...proof, more: Array(1_000_000).fill(0) })).toBe(false)
    expect(await light.reportFault(proof)).toBe(true)
  })
})
