// An audit, and the way down to an old header, on a chain of several runs.
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { beforeAll, describe, expect, it } from 'vitest'
import { encodeRun } from '../../src/main/ledger/consensus/block-run.ts'
import { stakingSlots } from '../../src/main/ledger/features/staking/records.ts'
import { read, slots, update } from '../../src/main/ledger/records.ts'
import { SPAN } from '../../src/main/light/headers/walk.ts'
import { checkFaultProof } from '../../src/main/verifier/kinds/fault-proof.ts'
import { COIN } from '../support/chain.ts'
import { evidenceOf, offencesOf, serve, syncedLight, untilState } from '../support/light-nodes.ts'
import { asReleased } from '../support/old-blocks.ts'
import { blocksOf, SignedChain, signersOf } from '../support/signed-chain.ts'
import { until } from '../support/until.ts'

const BLOCKS = 2 * SPAN + 150
const STEP_MS = 100
let honest

beforeAll(() => {
  let now = Date.now() - 3_600_000
  honest = new SignedChain({ parameters: { epochPeriod: 300 * STEP_MS }, now: () => (now += STEP_MS) })
  honest.idle(700)
  honest.confirm(honest.founder.pay(honest.wallet('baker'), COIN))
  honest.idle(BLOCKS - honest.height)
})

/** The same past up to `height`, and the same signer. Its clock carries on from there. */
function branch(height) {
  const chain = honest.fork(height)
  chain.time = Number(chain.tip.header.time / 1_000_000n)
  chain.now = () => chain.time + STEP_MS + 1
  return chain
}

async function auditing(gateway) {
  const light = await syncedLight(gateway)
  light.setAudit(true)
  return light
}

const audited = (light, chain) =>
  until(() => light.status().auditedHeight === chain.height - 1, 'the audit', 120_000)
const countOf = (ranges) => ranges.reduce((sum, { from, to }) => sum + (to - from + 1), 0)
const inflate = (state) => void update(state, slots.supply, (supply) => (supply.notes += COIN))

describe('an audit of an honest chain', () => {
  it('downloads each block once, in runs, and keeps few hashes', async () => {
    const gateway = await serve(honest)
    const light = await auditing(gateway)
    await audited(light, honest)
    expect([light.supply().audited, light.status().alarm]).toEqual([true, null])
    expect(gateway.asked('block')).toEqual([])
    expect(countOf(gateway.asked('block_range'))).toBe(BLOCKS + 2)
    expect(countOf(gateway.asked('headers'))).toBe(1)
    const cache = new Database(join(light.folder, 'headers.sqlite'), { readonly: true })
    expect(cache.prepare('SELECT count(*) FROM hashes').pluck().get()).toBeLessThan(16)
    cache.close()
  })

  it('gets through runs that are cut short, as on a busy network', async () => {
    const gateway = await serve(honest.fork(SPAN + 50))
    gateway.lies.block_range = ({ newest }, { from, to }) => ({
      run: encodeRun(blocksOf(honest, from, Math.min(to, from + 300))),
      newest,
    })
    const light = await auditing(gateway)
    await audited(light, gateway.chain)
    expect([gateway.asked('block'), offencesOf(light, gateway)]).toEqual([[], []])
  })

  it('works with a gateway of release 0.1.0, and holds nothing against it', async () => {
    const gateway = asReleased(await serve(honest.fork(400)))
    const light = await auditing(gateway)
    await audited(light, gateway.chain)
    expect([light.status().alarm, offencesOf(light, gateway)]).toEqual([null, []])
  })

  it('crosses a hand-over in the middle of a run', async () => {
    const chain = branch(200)
    const { operator } = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.confirm(chain.founder.act(operator, { kind: 'handOver' }))
    chain.idle(200)
    const gateway = await serve(chain)
    const light = await auditing(gateway)
    await audited(light, chain)
    expect(offencesOf(light, gateway)).toEqual([])
    expect(gateway.asked('block').length).toBeLessThanOrEqual(64)
  })
})

describe('a fraud among idle blocks', () => {
  const FRAUDS = {
    'coins from nowhere': ['state', (chain) => chain.seal([], { cheat: inflate })],
    'an epoch that is not ended': [
      'state',
      (chain) => {
        chain.time = read(chain.state, slots.epoch).endsAt
        chain.seal([], { cheat() {} })
      },
    ],
    'a payment that is left unexecuted': [
      'state',
      (chain) => chain.seal([chain.founder.pay(chain.wallet('baker'), COIN)], { cheat() {} }),
    ],
    'a date that runs backwards': [
      'time',
      (chain) => {
        chain.seal()
        chain.time -= 5 * STEP_MS
      },
    ],
    'validators whom nobody elected': [
      'validators',
      (chain) => {
        chain.seal()
        chain.usurpers = signersOf('usurper')
      },
    ],
  }
  const cases = [
    ...Object.keys(FRAUDS).map((name) => [name, 40]),
    ...[SPAN - 1, SPAN].map((height) => ['coins from nowhere', height]),
  ]

  it.each(cases)('is proven: %s, in block %i', async (name, height) => {
    const [mismatch, commit] = FRAUDS[name]
    const chain = branch(height - 1)
    commit(chain)
    chain.idle(30)
    const light = await auditing(await serve(chain))
    expect(await untilState(light, 'halted')).toMatchObject({ auditedHeight: height - 1 })
    expect(checkFaultProof(evidenceOf(light))).toMatchObject({ valid: true, height, mismatch })
  })
})

describe('a provider that hides a fraud', () => {
  const FRAUD_AT = 30
  /** Each takes the blocks of the honest history and those of the cheated one, for the range that was asked. */
  const RUNS = {
    'another history by the same signer': [(clean) => encodeRun(clean), /not (of the verified|the signed)/],
    'that history below the true top': [
      (clean, cheated) => encodeRun([...clean.slice(0, -1), cheated.at(-1)]),
      /do not form a chain/,
    ],
    'that history, cut short': [(clean) => encodeRun(clean.slice(0, -3)), /not the signed one/],
    'the blocks above it alone': [(_, cheated) => encodeRun(cheated.slice(FRAUD_AT + 2)), /other blocks/],
    'more blocks than were asked for': [() => encodeRun(blocksOf(honest, 1, 100)), /other blocks/],
    'bytes that are no run': [() => Uint8Array.of(1, 200, 3), /do not form a chain/],
  }

  it.each(Object.keys(RUNS))('behind %s is caught, and another gives the proof', async (name) => {
    const [runOf, offence] = RUNS[name]
    const chain = branch(FRAUD_AT - 1)
    chain.seal([], { cheat: inflate })
    chain.idle(30)
    const liar = await serve(chain)
    liar.lies.block_range = ({ newest }, { from, to }) => ({
      run: runOf(blocksOf(honest, from, to), blocksOf(chain, from, to)),
      newest,
    })
    const light = await auditing(liar)
    expect(await until(() => offencesOf(light, liar)[0], 'an offence', 15_000)).toMatch(offence)
    expect([light.status().auditedHeight, light.supply().audited]).toEqual([0, false])
    light.providers.add((await serve(chain)).url)
    expect((await untilState(light, 'halted')).alarm).toMatchObject({ kind: 'fraud', height: FRAUD_AT })
  })

  it('from an auditor who has kept up is caught too', async () => {
    const gateway = await serve(honest.fork(FRAUD_AT - 1))
    const light = await auditing(gateway)
    await audited(light, gateway.chain)
    const chain = branch(FRAUD_AT - 1)
    chain.seal([], { cheat: inflate })
    chain.idle(3)
    gateway.lies.block_range = ({ newest }, { from, to }) => ({
      run: encodeRun(blocksOf(honest, from, to)),
      newest,
    })
    gateway.chain = chain
    await light.sync()
    expect(await until(() => offencesOf(light, gateway)[0], 'an offence', 15_000)).toMatch(
      /not the signed one/,
    )
    expect(light.status().auditedHeight).toBe(FRAUD_AT - 2)
  })
})

describe('an old header', () => {
  it('is reached in runs, and the next one from a checkpoint', async () => {
    const gateway = await serve(honest)
    const light = await syncedLight(gateway)
    expect(await light.headerAt(5)).toEqual({ header: honest.signed[5].header, isInDoubt: false })
    expect(countOf(gateway.asked('headers'))).toBe(1)
    gateway.requests = []
    expect((await light.headerAt(SPAN + 100)).header).toEqual(honest.signed[SPAN + 100].header)
    expect(countOf(gateway.asked('block_range'))).toBeLessThan(256)
  })

  it('stays in doubt below a hand-over whose signer has left, though runs lead to it', async () => {
    const chain = branch(100)
    const { operator } = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.confirm(chain.founder.act(operator, { kind: 'handOver' }))
    chain.idle(2)
    chain.usurpers = signersOf('successor')
    chain.idle(30)
    const gateway = await serve(chain)
    const light = await syncedLight(gateway)
    expect(await light.headerAt(60)).toEqual({ header: chain.signed[60].header, isInDoubt: true })
    gateway.requests = []
    expect(await light.headerAt(20)).toEqual({ header: chain.signed[20].header, isInDoubt: true })
    expect(gateway.asked('block_range')).toEqual([{ from: '20', to: '60' }])
  })

  it('is not taken from runs of another history', async () => {
    const other = branch(10)
    other.idle(60)
    const liar = await serve(honest.fork(other.height))
    liar.lies.block_range = ({ newest }, { from, to }) => ({
      run: encodeRun(blocksOf(other, from, to)),
      newest,
    })
    liar.lies.headers = (_, { from, to }) => ({
      headers: blocksOf(other, from, to).map(({ block }) => block.header),
    })
    await expect((await syncedLight(liar)).headerAt(20)).rejects.toThrow(/not of the verified chain/)
  })
})
