import { describe, expect, it } from 'vitest'
import {
  joinLight,
  lightEnvironment,
  offencesOf,
  restartLight,
  serve,
  syncedLight,
  untilState,
} from '../../../../test/support/light-nodes.ts'
import { SignedChain, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { encodeGenesis } from '../../ledger/genesis/genesis.ts'
import { formatInvite, inviteCode, parseInvite } from './invite.ts'
import { checkInvite } from './join.ts'

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000]
const rejection = (code) => expect.objectContaining({ code })

/** A network and a computer whose clocks the test moves. */
async function world() {
  const clock = { network: Date.UTC(2031, 0, 1), error: 0 }
  const chain = new SignedChain({ now: () => clock.network })
  chain.idle(3)
  const options = { now: () => clock.network + clock.error, timing: { lateness: 20_000 } }
  return { clock, chain, options, gateway: await serve(chain), env: lightEnvironment(options) }
}

describe('an invite', () => {
  const invite = {
    chainId: 'coop-1',
    genesisHash: new Uint8Array(32).fill(1),
    height: 7,
    headerHash: new Uint8Array(32).fill(2),
    providers: ['wss://node.example.org', 'ws://[::1]:7420'],
  }
  const link = formatInvite(invite)

  it('is read when padded, wrapped or within a sentence', () => {
    for (const text of [
      ` ${link}\n`,
      link.replace(/.{40}/g, '$&\r\n'),
      `Join us: <${link}> today`,
      `${link} thanks`,
    ]) {
      expect(parseInvite(text)).toEqual(invite)
    }
  })

  it('is refused when cut short, altered or something else', () => {
    expect(() => parseInvite(link.slice(0, -9))).toThrow(/cut short or altered/)
    expect(() => parseInvite(link.replace(/(.{30})./, '$1-'))).toThrow(/cut short or altered/)
    expect(() => parseInvite('sotto://join/')).toThrow(/cut short/)
    expect(() => parseInvite('https://example.org')).toThrow(/not an invite/)
    expect(() => parseInvite(formatInvite({ ...invite, providers: ['file:///x'] }))).toThrow(/malformed/)
  })

  it('has a code that covers the header and the genesis, and not the providers', () => {
    const changes = [
      {},
      { height: 8 },
      { headerHash: invite.genesisHash },
      { genesisHash: invite.headerHash },
    ]
    expect(new Set(changes.map((change) => inviteCode({ ...invite, ...change }))).size).toBe(4)
    expect(inviteCode({ ...invite, providers: [] })).toBe(inviteCode(invite))
    expect(inviteCode(invite)).toMatch(/^\w{4}(-\w{4}){3}$/)
  })
})

describe('joining', () => {
  it("shows the network's name and the inviter's code, and a member can invite in turn", async () => {
    const { gateway, options, env } = await world()
    const { link, code } = (await syncedLight(gateway, options)).invite()
    expect((await checkInvite(link, env)).preview).toMatchObject({
      name: 'Test Co-op',
      code,
      providers: [gateway.url],
    })
  })

  it.each([1, 3])("refuses the real genesis beside a stranger's header %i", async (height) => {
    const { chain, gateway, env } = await world()
    chain.signed[height] = signHeader(chain.signed[height].header, signersOf('stranger'))
    await expect(checkInvite(gateway.invite(chain.signed[height]), env)).rejects.toEqual(
      rejection('untrusted_invite'),
    )
  })

  it("refuses a provider's own header or genesis in place of the invite's", async () => {
    const { chain, gateway, env } = await world()
    const other = chain.fork(2)
    other.idle(1)
    await expect(checkInvite(gateway.invite(other.tip), env)).rejects.toEqual(rejection('untrusted_invite'))
    gateway.lies.ledger_genesis = () => ({ genesis: encodeGenesis({ ...chain.genesis, allocations: [] }) })
    await expect(checkInvite(gateway.invite(), env)).rejects.toThrow(/another genesis/)
  })

  it('can be cancelled', async () => {
    const { gateway, env } = await world()
    await expect(checkInvite(gateway.invite(), env, { signal: AbortSignal.abort() })).rejects.toEqual(
      rejection('cancelled'),
    )
  })
})

describe('time', () => {
  it('is stale after eight hours of sleep, and catches up with no restart', async () => {
    const { clock, chain, gateway, options } = await world()
    const light = await syncedLight(gateway, options)
    clock.network += 8 * HOUR
    expect(light.status()).toMatchObject({ state: 'stale', reason: expect.stringMatching(/8 hours old/) })
    chain.idle(2)
    expect((await untilState(light, 'verified')).height).toBe(chain.height - 1)
  })

  it("points at this computer's clock when it is ten minutes slow, bans nobody and keeps its trust", async () => {
    const { clock, chain, gateway, options } = await world()
    const light = await syncedLight(gateway, options)
    clock.error = -10 * MINUTE
    chain.idle(1)
    for (let i = 0; i < 4; i++) await expect(light.sync()).rejects.toEqual(rejection('clock_wrong'))
    expect(light.status()).toMatchObject({
      state: 'stale',
      reason: expect.stringMatching(/clock .* 10 minutes slow/),
    })
    expect(offencesOf(light, gateway)).toEqual([])
    clock.error = 0
    expect((await untilState(light, 'verified')).height).toBe(chain.height - 1)
  })

  it('asks for a fresh invite past the trusting period, and keeps the history readable', async () => {
    const { clock, chain, gateway, options, env } = await world()
    const oldInvite = gateway.invite()
    const light = await restartLight(await syncedLight(gateway, options), () => {
      clock.network += 15 * DAY
      chain.idle(3)
    })
    await expect(light.sync()).rejects.toEqual(rejection('trust_expired'))
    expect(light.status()).toMatchObject({
      state: 'trustExpired',
      height: 2,
      reason: expect.stringMatching(/fresh invite/),
    })
    expect(() => light.assertCanPay()).toThrow(/fresh invite/)
    expect(light.explorer.transactions({ limit: 5 }).data).toHaveLength(1)
    await expect(checkInvite(oldInvite, env, { known: light })).rejects.toEqual(rejection('invite_expired'))

    light.renew(await checkInvite(gateway.invite(), env, { known: light }))
    expect(await light.sync()).toMatchObject({ state: 'verified', height: chain.height - 1 })
  })

  it('renews only from the last header trusted, so a retired founder cannot', async () => {
    const { clock, chain, gateway, options, env } = await world()
    const retired = await serve(chain.fork())
    chain.usurpers = signersOf('successor')
    chain.idle(2)
    const light = await syncedLight(gateway, options)
    clock.network += 15 * DAY
    retired.chain.idle(5)
    await expect(checkInvite(retired.invite(), env, { known: light })).rejects.toEqual(
      rejection('untrusted_invite'),
    )
  })

  it("takes the word of this computer's own node past the trusting period", async () => {
    const { clock, chain, gateway, options } = await world()
    const light = await joinLight(gateway, options)
    clock.network += 15 * DAY
    chain.idle(2)
    light.setOwnNode((await serve(chain)).url)
    expect((await light.sync()).state).toBe('verified')
  })
})
