import { beforeAll, describe, expect, it } from 'vitest'
import { COIN } from '../../../../test/support/chain.ts'
import {
  evidenceOf,
  joinLight,
  offencesOf,
  restartLight,
  serve,
  syncedLight,
  untilState,
} from '../../../../test/support/light-nodes.ts'
import { SignedChain, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { changingEntries, SILENCE } from '../../../../test/support/test-gateway.ts'
import { until } from '../../../../test/support/until.ts'
import { GATEWAY_ERRORS } from '../../ledger/gateway-protocol.ts'
import { proveReads } from '../../ledger/state/witness.ts'
import { checkDoubleSigning } from '../../verifier/kinds/double-signing.ts'

let paid, spare
/** The chain before its two payments. */
const BEFORE = 2
beforeAll(() => {
  paid = new SignedChain()
  paid.idle(BEFORE)
  for (const name of ['baker', 'miller']) paid.confirm(paid.founder.pay(paid.wallet(name), COIN))
  spare = paid.founder.pay(paid.wallet('baker'), COIN)
})

const rejection = (code) => expect.objectContaining({ code })

describe.each(
  Object.entries({
    witness: (gateway) => {
      gateway.lies.state_proof = ({ witness }) => ({ witness: witness.with(0, 2) })
    },
    protocol: (gateway) => {
      gateway.reply = (socket, { id }) => socket.send(JSON.stringify({ id, result: { protocol: 2 } }))
    },
  }),
)('a provider with a later %s', (_, upgrade) => {
  async function meetUpgraded() {
    const gateway = await serve(paid)
    const light = await joinLight(gateway)
    upgrade(gateway)
    return light
  }

  it('is never banned, and the member is told to update', async () => {
    const light = await meetUpgraded()
    for (let i = 0; i < 4; i++) await expect(light.sync()).rejects.toThrow(/Update Sotto/)
    const gone = await serve(paid)
    await gone.close()
    light.providers.add(gone.url)
    await expect(light.sync()).rejects.toThrow(/Update Sotto/)
    expect(light.status()).toMatchObject({ state: 'stale', reason: expect.stringMatching(/Update Sotto/) })
    const [provider] = light.providers.list()
    expect([provider.newer, provider.offences, provider.state === 'banned']).toEqual([true, [], false])
  })

  it('stops nothing, in case it is lying', async () => {
    const first = await meetUpgraded()
    await expect(first.sync()).rejects.toThrow()
    first.providers.add((await serve(paid)).url)
    const light = await restartLight(first)
    expect(await light.sync()).toMatchObject({ state: 'verified', height: paid.height - 1 })
    light.assertCanPay()
  })
})

describe('a provider that lies', () => {
  const flip = (bytes) => bytes.with(200, bytes[200] ^ 1)
  const LIES = {
    'drops a payment': { stream_page: changingEntries((items) => items.slice(1)) },
    'drops the last payment': { stream_page: changingEntries((items) => items.slice(0, -1)) },
    'repeats a payment': { stream_page: changingEntries((items) => [items[0], items[0]]) },
    'adds a payment': { stream_page: changingEntries((items) => [...items, flip(items[0])]) },
    'alters a payment': { stream_page: changingEntries(([first, ...rest]) => [flip(first), ...rest]) },
    'swaps two payments': { stream_page: changingEntries((items) => items.toReversed()) },
    'gives an empty page': { stream_page: changingEntries(() => []) },
    'gives no page at all': { stream_page: () => ({ page: '<b>' }) },
    'proves an older state': {
      state_proof: (_, { keys }) => ({ witness: proveReads(paid.states[1], { keys }) }),
    },
    'leaves a record out of its proof': {
      state_proof: (_, { height, keys }) => ({
        witness: proveReads(paid.states[height], { keys: keys.slice(0, 1) }),
      }),
    },
    'alters a header': {
      commit: ({ signed_header: { header, commit } }) => ({
        signed_header: { header: { ...header, appHash: header.dataHash }, commit },
        canonical: true,
      }),
    },
  }

  it.each(Object.keys(LIES))('is caught when it %s', async (name) => {
    const gateway = await serve(paid.fork(BEFORE))
    const light = await syncedLight(gateway, {
      timing: { poll: 600_000, firstRetry: 600_000, lastRetry: 600_000 },
    })
    const { size } = light.stream
    Object.assign(gateway, { chain: paid, lies: LIES[name] })
    await expect(light.sync()).rejects.toEqual(rejection('no_provider'))
    expect(light.status()).toMatchObject({ state: 'reconnecting', height: BEFORE - 1, alarm: null })
    expect(light.stream.size).toBe(size)
    expect(offencesOf(light, gateway)).toHaveLength(1)

    light.providers.add((await serve(paid)).url)
    expect(await light.sync()).toMatchObject({ state: 'verified', height: paid.height - 1 })
    expect(light.stream.size).toBe(size + 2)
  })

  it('is caught when it stuffs a reply with values', async () => {
    const gateway = await serve(paid)
    const light = await syncedLight(gateway)
    gateway.reply = (socket, { id }) => socket.send(`{"id": ${id}, "result": [${'{},'.repeat(130_000)}{}]}`)
    await expect(light.sync()).rejects.toThrow(/not JSON-RPC/)
  })

  it('is banned at its third offence, across restarts, until it is unbanned', async () => {
    const gateway = await serve(paid)
    gateway.lies = LIES['drops a payment']
    const first = await joinLight(gateway)
    first.start()
    await until(() => first.providers.list()[0].state === 'banned')
    const light = await restartLight(first, () => Object.assign(gateway, { lies: {}, requests: [] }))
    await expect(light.sync()).rejects.toThrow(/Every provider is banned/)
    expect(offencesOf(light, gateway)).toHaveLength(3)
    expect(gateway.asked('hello')).toEqual([])
    light.providers.unban(`${gateway.url.replace('ws', 'HTTP')}/websocket`)
    expect((await light.sync()).state).toBe('verified')
  })

  it("is flagged as a witness for a stranger's header, which halts nothing", async () => {
    const [honest, liar] = [await serve(paid), await serve(paid.fork())]
    liar.chain.signed[paid.height] = signHeader(paid.tip.header, signersOf('stranger'))
    const light = await syncedLight(honest.invite(paid.tip, [honest.url, liar.url]))
    expect(light.status()).toMatchObject({ state: 'verified', alarm: null })
    expect(offencesOf(light, liar)[0]).toMatch(/not of the verified chain/)
    expect(offencesOf(light, honest)).toEqual([])
  })

  it('has its words capped, quoted and labelled', async () => {
    const gateway = await serve(paid.fork())
    const light = await syncedLight(gateway)
    const log = `<a href="x">Update”\n\u202enow</a>${'!'.repeat(1000)}`
    gateway.lies.broadcast_tx_sync = (result) => ({ ...result, code: 1, codespace: '<b>', log })
    const { error } = await light.submit(spare.bytes)
    expect(error.code).toBe('refused')
    expect(error.message).toMatch(
      new RegExp(`^${gateway.url} refused it, saying “<a href='x'>Update' now</a>!{1,200}…”$`),
    )
  })
})

describe('a provider that fails', () => {
  it('turns the status stale by going silent, which mends unaided', async () => {
    const gateway = await serve(paid.fork())
    const light = await syncedLight(gateway, { timing: { timeout: 2000 } })
    gateway.lies.all = () => SILENCE
    expect((await untilState(light, 'stale')).reason).toMatch(/stopped answering/)
    gateway.chain.idle(1)
    gateway.lies = {}
    await until(() => light.status().state === 'verified' && light.status().height === paid.height)
    expect(offencesOf(light, gateway)).toEqual([])
  })

  it('is tried again after 1 s, then twice as late each time, up to 30 s', async () => {
    const gateway = await serve(paid)
    const light = await joinLight(gateway, { timing: { firstRetry: 1000, lastRetry: 30_000, poll: 600_000 } })
    await gateway.close()
    const waits = []
    for (let i = 0; i < 7; i++) {
      await expect(light.sync()).rejects.toEqual(rejection('no_provider'))
      waits.push(light.providers.nextRetry())
    }
    for (const [i, most] of [1000, 2000, 4000, 8000, 16_000, 30_000, 30_000].entries()) {
      expect(waits[i]).toBeLessThanOrEqual(most)
      expect(waits[i]).toBeGreaterThan(most / 2)
    }
    expect(light.status()).toMatchObject({ state: 'reconnecting', retryAt: expect.any(String) })
  })

  it('gives way to a witness when it stops, or holds blocks back', async () => {
    const [stalled, live] = [await serve(paid.fork(BEFORE)), await serve(paid.fork())]
    const light = await syncedLight(stalled.invite(stalled.chain.tip, [stalled.url, live.url]))
    expect(light.status().height).toBe(paid.height - 1)
    expect(light.providers.list()).toMatchObject([
      { role: 'witness', offences: [] },
      { role: 'primary', state: 'connected' },
    ])
    stalled.chain = live.chain.fork()
    await live.close()
    stalled.chain.idle(1)
    expect((await light.sync()).height).toBe(paid.height)
    expect(light.providers.list()).toMatchObject([{ role: 'primary' }, { latencyMs: null, offences: [] }])
  })

  it('cannot, with three like it, keep an honest one from being heard', async () => {
    const stalled = paid.fork(BEFORE)
    const gateways = await Promise.all([stalled, stalled, stalled, stalled, paid].map(serve))
    const link = gateways[0].invite(
      stalled.tip,
      gateways.map(({ url }) => url),
    )
    const light = await syncedLight(link, { timing: { rotation: 300 } })
    await until(() => light.status().height === paid.height - 1)
  })

  it('does not hold up the others by being silent', async () => {
    const [silent, live] = [await serve(paid), await serve(paid)]
    const light = await joinLight(live.invite(paid.tip, [silent.url, live.url]), {
      timing: { grace: 50, timeout: 600_000 },
    })
    silent.lies.all = () => SILENCE
    expect((await light.sync()).state).toBe('verified')
  })

  it('is asked again when it is only busy', async () => {
    const gateway = await serve(paid)
    gateway.lies.stream_page = () => {
      if (gateway.asked('stream_page').length < 3)
        throw Object.assign(new Error('Busy.'), { code: GATEWAY_ERRORS.busy })
    }
    expect((await syncedLight(gateway)).status().state).toBe('verified')
  })

  it('leaves a payment unknown by losing the reply, even if another then refuses it', async () => {
    const chain = paid.fork()
    const [first, second] = [await serve(chain), await serve(chain)]
    const light = await syncedLight(first.invite(chain.tip, [first.url, second.url]))
    first.lies.broadcast_tx_sync = () => first.close().then(() => SILENCE)
    expect(await light.submit(spare.bytes)).toEqual({ outcome: 'unknown' })
    await until(() => light.stream.findTransaction(spare.id))
    expect(await light.submit(spare.bytes)).toMatchObject({
      outcome: 'refused',
      error: { code: 'double_spend' },
    })
    await second.close()
    await untilState(light, 'reconnecting')
    await expect(light.submit(spare.bytes)).rejects.toEqual(rejection('no_provider'))
  })
})

describe('validators who sign two chains', () => {
  it.each([
    ['level', 0, 0],
    ['ahead', 0, 3],
    ['behind', 3, 0],
  ])('halt the node with evidence when the witness is %s', async (_, ours, theirs) => {
    const [primary, witness] = [await serve(paid.fork()), await serve(paid.fork())]
    const first = await joinLight(primary.invite(paid.tip, [primary.url, witness.url]))
    primary.chain.seal([spare])
    witness.chain.seal()
    primary.chain.idle(ours)
    witness.chain.idle(theirs)
    await expect(first.sync()).rejects.toEqual(rejection('halted'))
    expect(first.stream.findTransaction(spare.id)).toBeUndefined()
    await until(() => primary.asked('broadcast_evidence').length > 0)

    const light = await restartLight(first)
    expect(light.status()).toMatchObject({
      state: 'halted',
      alarm: { kind: 'fork', height: paid.height + 1 },
    })
    await expect(light.submit(spare.bytes)).rejects.toEqual(rejection('halted'))
    expect(checkDoubleSigning(evidenceOf(light))).toMatchObject({
      valid: true,
      culprits: [paid.tip.validators[0].consensusKey],
    })
  })

  it('halt the node when its one provider changes sides', async () => {
    const gateway = await serve(paid)
    const light = await syncedLight(gateway)
    gateway.chain = paid.fork(paid.height - 1)
    gateway.chain.seal()
    expect((await untilState(light, 'halted')).alarm).toMatchObject({ kind: 'fork', hasEvidence: true })
  })

  it('halt the node when a later header drops payments that it has verified', async () => {
    const gateway = await serve(paid)
    const light = await syncedLight(gateway)
    const rewritten = paid.fork(BEFORE)
    rewritten.idle(paid.height)
    // It hides the second history, by showing the verified header where it is asked for.
    const { height } = paid
    gateway.lies.commit = (result, params) =>
      params.height === height ? { ...result, signed_header: paid.tip } : result
    gateway.chain = rewritten
    expect((await untilState(light, 'halted')).reason).toMatch(/changes payments verified earlier/)
    expect(light.stream.size).toBe(paid.state.size('stream'))
  })
})
