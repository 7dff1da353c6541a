import { describe, expect, it } from 'vitest'
import {
  closing,
  lightEnvironment,
  offencesOf,
  restartLight,
  serve,
  syncedLight,
} from '../../../../test/support/light-nodes.ts'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { SignedChain, signerOf, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { hashHeader } from '../../ledger/consensus/header.ts'
import { sortSigners } from '../../ledger/consensus/validator-set.ts'
import { hexOf } from '../../ledger/fields.ts'
import { checkInvite } from '../invites/join.ts'
import { LightNode } from '../light-node.ts'

const DAY = 86_400_000
const rejection = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) })

/** A member who has verified up to header 3, after which nothing happens for 15 days. */
async function holiday(terms = {}) {
  const clock = { now: Date.UTC(2031, 0, 1) }
  const options = { now: () => clock.now, timing: { timeout: 1000 } }
  const chain = new SignedChain({ now: options.now, ...terms })
  chain.idle(3)
  const gateway = await serve(chain)
  const oldInvite = gateway.invite()
  const light = await syncedLight(gateway, options)
  clock.now += 15 * DAY
  return { clock, chain, gateway, light, oldInvite, env: lightEnvironment(options) }
}

/** The status after a round that renews nothing. */
async function stuck(light) {
  await expect(light.sync()).rejects.toEqual(rejection('trust_expired'))
  expect(light.trusted.height).toBe(3)
  expect(() => light.assertCanPay()).toThrow(/trusting period/)
  return light.status()
}

async function addProvider(light, chain) {
  const gateway = await serve(chain)
  light.providers.add(gateway.url)
  return gateway
}

const ledgerOf = (chain) => ({
  height: () => chain.height,
  hashAt: (height) => hashHeader(chain.signed[height].header),
  block: (height) => chain.signed[height],
  retryNow() {},
})

describe('after the trusting period', () => {
  it('offers to carry on, trusts nothing unasked, and then trusts the very block that it offered', async () => {
    const { chain, light } = await holiday()
    chain.idle(2)
    const { offer, ...status } = await stuck(light)
    expect(status).toMatchObject({ state: 'trustExpired', cause: 'renewable' })
    expect(offer).toMatchObject({ height: 5, statement: expect.stringMatching(/15 days ago.*same signer/) })
    chain.idle(2)
    await light.renewal.confirm(offer.id)
    expect(light.trusted.height).toBe(5)
    const again = await restartLight(light)
    expect(await again.sync()).toMatchObject({ state: 'verified', height: 6, cause: null, offer: null })
  })

  it('offers nothing while the network is off, or its newest block is too old', async () => {
    const { clock, chain, gateway, light } = await holiday()
    expect(await stuck(light)).toMatchObject({ cause: 'stopped', offer: null })
    chain.idle(1)
    const { offer } = await stuck(light)
    clock.now += 15 * DAY
    expect(await stuck(light)).toMatchObject({ cause: 'stopped', offer: null })
    await expect(light.renewal.confirm(offer.id)).rejects.toEqual(rejection('offer_changed'))
    await gateway.close()
    expect(await stuck(light)).toMatchObject({ cause: 'unreachable', offer: null })
  })

  it('refuses an offer that it did not make, or whose block has been replaced', async () => {
    const { chain, gateway, light } = await holiday()
    const other = chain.fork()
    chain.idle(2)
    const { offer } = await stuck(light)
    other.time += 15 * DAY
    other.idle(3)
    gateway.chain = other
    for (const id of [offer.id, 'yes', '99-00', '3-00']) {
      await expect(light.renewal.confirm(id)).rejects.toEqual(rejection('offer_changed'))
    }
    expect(light.trusted.height).toBe(3)
  })

  it.each([
    ['is about to be joined', 1, ['founder', 'partner']],
    ['has been replaced', 3, ['successor']],
  ])('needs an invite if the signer %s', async (_, blocks, names) => {
    const { chain, gateway, light, env } = await holiday()
    chain.usurpers = signersOf(...names)
    chain.idle(blocks)
    expect(await stuck(light)).toMatchObject({ cause: 'validatorsChanged', offer: null })
    light.renew(await checkInvite(gateway.invite(), env, { known: light }))
    expect((await light.sync()).state).toBe('verified')
  })

  it('trusts no block from a time when others signed, though the signer is alone again', async () => {
    const { chain, light } = await holiday()
    chain.usurpers = sortSigners([signerOf('founder', 100n), signerOf('guest', 1n)])
    chain.idle(1)
    chain.usurpers = undefined
    chain.idle(1)
    expect(await stuck(light)).toMatchObject({ cause: 'validatorsChanged', offer: null })
    chain.idle(1)
    expect((await stuck(light)).offer.height).toBe(6)
    const id = `4-${hexOf(hashHeader(chain.signed[4].header))}`
    await expect(light.renewal.confirm(id)).rejects.toEqual(rejection('trust_expired', /have changed/))
  })

  it('weighs the votes as it last trusted them, not as the new header says', async () => {
    const { chain, light } = await holiday({ validators: ['a', 'b', 'c', 'd'] })
    chain.idle(2)
    expect((await stuck(light)).offer.statement).toMatch(/same 4 validators/)
    const reweighted = [signerOf('a', 100n), signerOf('b', 99n), signerOf('c', 2n), signerOf('d', 1n)]
    chain.signed[5] = signHeader(chain.tip.header, reweighted, { absent: [2, 3] })
    expect(await stuck(light)).toMatchObject({ cause: 'validatorsChanged', offer: null })
  })

  it.each([
    ['since the break', 3, 2],
    ['from before the break', 2, 9],
    ['that is shorter than what was trusted', 1, 1],
  ])('offers nothing if a provider shows another signed history %s', async (_, shared, blocks) => {
    const { chain, light } = await holiday()
    const other = chain.fork(shared)
    chain.idle(4)
    const { offer } = await stuck(light)
    other.time += 15 * DAY
    other.idle(blocks)
    await addProvider(light, other)
    await expect(light.renewal.confirm(offer.id)).rejects.toEqual(
      rejection('trust_expired', /which is right/),
    )
    expect(await stuck(light)).toMatchObject({ cause: 'disputed', offer: null, alarm: null })
  })

  it('offers nothing if its only provider has dropped the block that was trusted', async () => {
    const { chain, gateway, light } = await holiday()
    gateway.chain = chain.fork(2)
    gateway.chain.idle(4)
    expect(await stuck(light)).toMatchObject({ cause: 'disputed', offer: null })
  })

  it("is not held up by a stranger's header, nor by a provider that is behind", async () => {
    const { chain, light } = await holiday()
    const forged = chain.fork()
    await addProvider(light, chain.fork(2))
    forged.idle(4)
    forged.signed[7] = signHeader(forged.tip.header, signersOf('stranger'))
    const liar = await addProvider(light, forged)
    const low = chain.fork(2)
    low.idle(1)
    low.signed[3] = signHeader(low.tip.header, signersOf('stranger'))
    const lowLiar = await addProvider(light, low)
    chain.idle(2)
    expect((await stuck(light)).offer).toMatchObject({ height: 5 })
    for (const gateway of [liar, lowLiar]) expect(offencesOf(light, gateway)).toHaveLength(1)
  })
})

describe("this computer's own ledger", () => {
  it('renews the trust unasked once it has executed the blocks, whoever signs now', async () => {
    const { chain, light } = await holiday()
    const executed = chain.fork()
    chain.usurpers = signersOf('successor')
    chain.idle(3)
    const retryNow = () => setImmediate(() => Object.assign(executed, { height: 6, signed: chain.signed }))
    light.renewal.setOwnLedger({ ...ledgerOf(executed), retryNow })
    expect(await light.sync()).toMatchObject({ state: 'verified', height: 5 })
  })

  it.each([
    ['other blocks than the providers show', 6],
    ['another block than the one that was trusted', 3],
  ])('renews nothing if it holds %s', async (_, differing) => {
    const { chain, light } = await holiday()
    chain.idle(3)
    const ledger = ledgerOf(chain)
    const hashAt = (height) => (height === differing ? new Uint8Array(32) : ledger.hashAt(height))
    light.renewal.setOwnLedger({ ...ledger, hashAt })
    expect((await stuck(light)).cause).toBe('renewable')
  })

  it('leaves it to the member if it has stuck at an old block', async () => {
    const { clock, chain, light } = await holiday()
    chain.idle(1)
    light.renewal.setOwnLedger(ledgerOf(chain.fork()))
    clock.now += 15 * DAY
    chain.idle(2)
    expect((await stuck(light)).cause).toBe('renewable')
  })
})

describe('an old invite', () => {
  it('is taken only on request, says what is trusted, and joins at the newest block', async () => {
    const { chain, oldInvite, env } = await holiday()
    chain.idle(2)
    await expect(checkInvite(oldInvite, env)).rejects.toEqual(rejection('invite_expired', /--accept-old/))
    const invite = await checkInvite(oldInvite, env, { acceptOld: true })
    expect(invite.preview.trusting).toMatch(/15 days old\. The same signer/)
    const light = closing(LightNode.create(scratchFolder(), invite, env))
    expect(await light.sync()).toMatchObject({ state: 'verified', height: 4 })
  })

  it('to a network that has stopped says so, and shows its ledger without letting anyone pay', async () => {
    const { oldInvite, env } = await holiday()
    const invite = await checkInvite(oldInvite, env, { acceptOld: true })
    expect(invite.preview.trusting).toMatch(/no block for 15 days/)
    const light = closing(LightNode.create(scratchFolder(), invite, env))
    expect(await stuck(light)).toMatchObject({ cause: 'stopped', height: 2 })
  })

  it('is refused if the signer has changed', async () => {
    const { chain, oldInvite, env } = await holiday()
    chain.usurpers = signersOf('successor')
    chain.idle(3)
    await expect(checkInvite(oldInvite, env, { acceptOld: true })).rejects.toEqual(
      rejection('invite_expired', /validators have changed/),
    )
  })

  it('is refused if a provider that this home knows disagrees', async () => {
    const { chain, light, oldInvite, env } = await holiday()
    const other = chain.fork()
    chain.idle(2)
    other.time += 15 * DAY
    other.idle(2)
    await addProvider(light, other)
    await expect(checkInvite(oldInvite, env, { acceptOld: true, known: light })).rejects.toEqual(
      rejection('invite_expired', /different signed blocks/),
    )
  })
})
