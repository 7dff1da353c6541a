import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { COIN } from '../../../../test/support/chain.ts'
import { FRAUDS } from '../../../../test/support/frauds.ts'
import {
  evidenceOf,
  offencesOf,
  restartLight,
  serve,
  syncedLight,
  untilState,
} from '../../../../test/support/light-nodes.ts'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { SignedChain, signersOf, signHeader } from '../../../../test/support/signed-chain.ts'
import { checkDoubleSigning } from '../../verifier/kinds/double-signing.ts'
import { checkInvite } from '../invites/join.ts'

const SHARED = 3
const DAY = 86_400_000
const code = (code) => expect.objectContaining({ code })
let old, payment

beforeAll(() => {
  old = new SignedChain()
  old.idle(SHARED)
  payment = old.confirm(old.founder.pay(old.wallet('baker'), COIN))
  old.idle(5)
})

/** What a copy of the signer from block `from` signs, up to that height. */
function restored(height, from = SHARED) {
  const chain = old.fork(from)
  chain.idle(height - from)
  return chain
}

async function halted(height = SHARED + 2) {
  const gateway = await serve(old)
  const light = await syncedLight(gateway)
  gateway.chain = restored(height)
  await expect(light.sync()).rejects.toEqual(code('halted'))
  return { gateway, light, invite: await checkInvite(gateway.invite(), light.env) }
}

function expectRecognised(light) {
  const { alarm, reason } = light.status()
  expect(alarm).toMatchObject({ kind: 'fork', hasEvidence: true, canAccept: true })
  expect(reason).not.toMatch(/fraud/i)
  expect(checkDoubleSigning(evidenceOf(light))).toMatchObject({
    valid: true,
    culprits: [old.tip.validators[0].consensusKey],
  })
}

describe('a second history is recognised', () => {
  it.each([
    ['shorter', -4],
    ['as long', 0],
    ['one block longer', 1],
    ['much longer', 20],
  ])('when it is %s', async (_, lead) => {
    const { light, gateway } = await halted(old.height + lead)
    expectRecognised(light)
    expect(offencesOf(light, gateway)).toEqual([])
    expect(light.stream.findTransaction(payment.id)).toBeDefined()
  })

  it('when it parts in an idle stretch, and so has the same ledger', async () => {
    const gateway = await serve(old)
    const light = await syncedLight(gateway)
    gateway.chain = restored(old.height + 5, old.height - 2)
    await untilState(light, 'halted')
    expectRecognised(light)
  })

  it.each([
    ['shorter', -4],
    ['longer', 5],
  ])('when a fresh invite leads to a %s one after trust has expired', async (_, lead) => {
    let skipped = 0
    const now = () => Date.now() + skipped
    const gateway = await serve(old)
    const light = await syncedLight(gateway, { now })
    skipped = 30 * DAY
    gateway.chain = Object.assign(old.fork(SHARED), { now })
    gateway.chain.idle(old.height + lead - SHARED)
    const invite = await checkInvite(gateway.invite(), light.env, { known: light })
    await expect((async () => (light.renew(invite), light.sync()))()).rejects.toEqual(code('halted'))
    expectRecognised(light)
  })

  it('by a full copy, when the light node has seen only the new one', async () => {
    const light = await syncedLight(await serve(restored(SHARED + 2)))
    const block = (height) => old.signed[height]
    const hashAt = (height) => block(height)?.commit.blockId.hash
    light.renewal.setOwnLedger({ height: () => old.height, hashAt, block, hurry() {} })
    await untilState(light, 'halted')
    expectRecognised(light)
  })

  it('but not in a provider that lags, nor in a stranger’s signature', async () => {
    const gateway = await serve(old)
    const light = await syncedLight(gateway)
    gateway.chain = old.fork(SHARED + 1)
    expect(await light.sync()).toMatchObject({ alarm: null })
    const forged = restored(SHARED + 2)
    forged.signed[forged.height] = signHeader(forged.tip.header, signersOf('stranger'))
    gateway.chain = forged
    await expect(light.sync()).rejects.toThrow(/not of the verified chain/)
    expect(light.status().alarm).toBeNull()
  })

  it('nor in what a former signer wrote, in an invite or in a full copy', async () => {
    const [present, former] = [old.fork(), old.fork()]
    present.usurpers = signersOf('successor')
    for (const chain of [present, former]) chain.idle(3)
    const light = await syncedLight(await serve(present))
    light.renew(await checkInvite((await serve(former)).invite(), light.env, { known: light }))
    const block = (height) => former.signed[height]
    const hashAt = (height) => block(height)?.commit.blockId.hash
    light.renewal.setOwnLedger({ height: () => former.height, hashAt, block, hurry() {} })
    expect(await light.sync()).toMatchObject({ state: 'verified', alarm: null })
  })
})

describe('accepting it', () => {
  it('can be looked at first, which changes nothing', async () => {
    const { light } = await halted()
    const { signal } = new AbortController()
    const candidate = await light.secondHistory.latestCandidate(signal)
    const read = async (stream) => [stream.size, stream.findTransaction(payment.id)]
    const seen = await light.secondHistory.look(candidate, { env: light.env, signal }, read)
    expect(seen).toEqual([old.fork(SHARED).state.size('stream'), undefined])
    expect(light.stream.findTransaction(payment.id)).toBeDefined()
    expect(light.status().state).toBe('halted')
  })

  it('keeps the evidence, and neither follows nor blames a member who still serves the old one', async () => {
    const { light: first, gateway, invite } = await halted()
    const evidence = evidenceOf(first)
    const laggard = await serve(old)
    first.providers.add(laggard.url)
    first.secondHistory.accept(invite)
    const light = await restartLight(first)
    await expect(light.ask('commit', {})).rejects.toEqual(code('no_provider'))
    expect(await light.sync()).toMatchObject({ state: 'verified', height: SHARED + 1, alarm: null })
    expect(light.stream.findTransaction(payment.id)).toBeUndefined()
    expect(evidenceOf(light)).toEqual(evidence)
    expect(offencesOf(light, laggard)).toEqual([])
    expect((await light.ask('commit', {})).url).toBe(gateway.url)

    laggard.chain = old.fork()
    laggard.chain.idle(1)
    await untilState(light, 'halted')
  })

  it('forgives the provider whose new blocks passed for false ones', async () => {
    const { light: first, invite } = await halted(old.height + 5)
    for (let i = 0; i < 3; i++) await expect(first.explorer.headers(1, old.height)).rejects.toThrow()
    expect(first.providers.list()).toMatchObject([{ state: 'banned' }])
    first.secondHistory.accept(invite)
    expect(await (await restartLight(first)).sync()).toMatchObject({ state: 'verified' })
  })

  it('ends the same way if the rolling back is cut off', async () => {
    const { light: first, invite } = await halted()
    first.secondHistory.accept(invite)
    await first.close()
    const recorded = scratchFolder()
    cpSync(first.folder, recorded, { recursive: true })
    let light = await restartLight(first)
    // Each is a file that a crash would have left as it was.
    for (const left of [['alarm.json', 'evidence.json', 'stream.sqlite'], ['evidence.json'], []]) {
      light = await restartLight(light, () => {
        for (const name of [...left, 'trust.json']) cpSync(join(recorded, name), join(light.folder, name))
      })
      expect(await light.sync()).toMatchObject({ state: 'verified', height: SHARED + 1 })
      expect(checkDoubleSigning(evidenceOf(light)).valid).toBe(true)
    }
  })

  it("refuses an invite from before the two parted, or another network's", async () => {
    const { light, gateway } = await halted()
    const accept = async (link) => light.secondHistory.accept(await checkInvite(link, light.env))
    await expect(accept(gateway.invite(old.signed[SHARED]))).rejects.toEqual(code('stale_invite'))
    const other = new SignedChain({ parameters: { name: 'Another' } })
    other.idle(2)
    await expect(accept((await serve(other)).invite())).rejects.toEqual(code('wrong_network'))
    expect((await restartLight(light)).status().state).toBe('halted')
  })

  it('refuses an invite that is older than the last verified header', async () => {
    const gateway = await serve(old)
    const light = await syncedLight(gateway)
    const member = await serve(restored(old.height + 3, old.height))
    const inviteAt = (lead) => checkInvite(member.invite(member.chain.signed[old.height + lead]), light.env)
    const [invite, newer] = [await inviteAt(1), await inviteAt(3)]
    await member.close()
    // The two headers of the evidence are then lower than the trusted one.
    light.renew(newer)
    gateway.chain = restored(old.height)
    await untilState(light, 'halted')
    expect(() => light.secondHistory.accept(invite)).toThrow(code('stale_invite'))
  })

  it('never lifts a halt for a fork among several validators', async () => {
    const chain = new SignedChain({ validators: ['a', 'b'] })
    chain.idle(5)
    const gateway = await serve(chain)
    const light = await syncedLight(gateway)
    gateway.chain = chain.fork(SHARED)
    gateway.chain.idle(2)
    await untilState(light, 'halted')
    const invite = await checkInvite(gateway.invite(), light.env)
    expect(() => light.secondHistory.accept(invite)).toThrow(/cannot lift/)
  })

  it('never lifts a halt for a proven fraud, nor one whose reason is damaged', async () => {
    const cheating = old.fork()
    FRAUDS['coins minted'](cheating)
    const auditor = await syncedLight(await serve(cheating))
    auditor.setAudit(true)
    await untilState(auditor, 'halted')
    const { light, invite } = await halted()
    expect(() => auditor.secondHistory.accept(invite)).toThrow(/cannot lift/)
    expect(() => auditor.secondHistory.acceptOwn(cheating.tip)).toThrow(/cannot lift/)

    const damaged = await restartLight(light, () => writeFileSync(join(light.folder, 'alarm.json'), '{'))
    expect(() => damaged.secondHistory.accept(invite)).toThrow(/cannot lift/)

    const late = await halted()
    late.light.secondHistory.accept(late.invite)
    const reopened = await restartLight(late.light, () => {
      for (const name of ['alarm.json', 'evidence.json'])
        cpSync(join(auditor.folder, name), join(late.light.folder, name))
    })
    expect(reopened.status()).toMatchObject({ state: 'halted', alarm: { kind: 'fraud' } })
  })
})
