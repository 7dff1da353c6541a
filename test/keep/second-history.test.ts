// A day-old copy of the signer is told to sign anyway.
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { addMember, carryOut, foundNetwork, pay } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { copyHome, holdOf, reopen } from '../support/signer.ts'
import { until } from '../support/until.ts'

const DAY = 86_400_000
const WORD = { waitSeconds: 0, confirm: true }

function closing(party) {
  onTestFinished(() => party.close())
  return party
}

const totalOf = async (party) => (await party.ask('wallet.sync'), (await party.ask('balance.get')).total)
const heightOf = async (party) => (await party.call('node.status', {})).height
const notesOf = async (party) => (await party.ask('note.list')).data
const untilLevel = (member, founder) =>
  until(async () => (await heightOf(member)) === (await heightOf(founder)), 'the full copy')
const alarmOf = (party) => until(async () => (await party.call('network.status', {})).alarm, 'an alarm')

/** The baker keeps a full copy, and pays the miller, who keeps none, after the founder's home was copied. */
async function putBack() {
  let behind = DAY
  const options = { now: () => Date.now() - behind, flags: { 'wallet.autoLockMinutes': 0 } }
  const founder = closing(await foundNetwork({}, options))
  const baker = closing(await addMember(founder, 'baker', options))
  const miller = closing(await addMember(founder, 'miller', options))
  await baker.call('node.setFull', { enabled: true })
  await miller.call('node.setFull', { enabled: false })
  await pay(founder, baker, '100')
  await pay(founder, baker, '25')
  await founder.close()
  const copy = copyHome(founder.home)

  behind = 0
  const original = closing(await reopen(founder, options))
  await baker.ask('wallet.sync')
  // Left to itself, the wallet would take the smaller note.
  const large = (await notesOf(baker)).find(({ amount }) => amount === '100')
  const payments = [{ address: miller.address, amount: '20', memo: 'Flour' }]
  const lost = await carryOut(baker, 'payment.plan', { payments, notes: [large.id] })
  await pay(original, miller, '1')
  await untilLevel(baker, original)
  await Promise.all([baker, miller, original].map((party) => party.close()))

  rmSync(founder.home, { recursive: true })
  copyHome(copy, founder.home)
  const restored = closing(await reopen(founder))
  return { founder: restored, baker, miller, lost, oldHeight: lost.transactions[0].height + 3 }
}

test.each(['shorter', 'longer'])(
  'a %s history: the lost payment is named, and sent again once',
  async (length) => {
    const { founder, lost, oldHeight, ...closed } = await putBack()
    expect(await founder.call('network.recover', WORD)).toMatchObject({ signing: true })
    while (length === 'longer' && (await heightOf(founder)) <= oldHeight + 1) await pay(founder, founder, '1')
    expect((await heightOf(founder)) > oldHeight).toBe(length === 'longer')

    const baker = closing(await reopen(closed.baker))
    const miller = closing(await reopen(closed.miller))
    for (const member of [baker, miller]) {
      expect(await alarmOf(member)).toMatchObject({ kind: 'fork', canAccept: true })
      const { file } = await member.call('network.evidence', {})
      expect(await founder.call('proof.verify', { file: file.base64 })).toMatchObject({ valid: true })
    }

    // The founder's own light node halts too, once it asks the baker's copy.
    await holdOf(founder, ({ reason }) => reason === 'forked')
    await founder.call('provider.add', { url: (await baker.call('node.status', {})).url })
    await alarmOf(founder)
    expect((await founder.call('network.invite', {})).link).toMatch(/^sotto:/)
    expect(await founder.call('network.recover', WORD)).toMatchObject({ signing: true, hold: null })
    await pay(founder, founder, '1')
    const { link, code } = await founder.call('network.invite', {})

    expect((await baker.ask('network.reviewHistory', { link })).data).toMatchObject([
      { id: lost.id, memo: 'Flour' },
    ])
    expect(await baker.call('network.acceptHistory', { link, code })).toMatchObject({ alarm: null })
    expect(await totalOf(baker)).toBe('125')
    expect((await baker.ask('payment.lost')).data).toMatchObject([{ id: lost.id, state: 'unsent' }])
    await carryOut(baker, 'payment.planResend', { id: lost.id })
    expect((await notesOf(baker)).map(({ amount }) => amount)).not.toContain('100')
    await expect(baker.ask('payment.planResend', { id: lost.id })).rejects.toMatchObject({
      code: 'already_resent',
    })
    await untilLevel(baker, founder)
    const abandoned = join(baker.app.networks.get().folder, 'light/abandoned')
    expect(existsSync(join(abandoned, readdirSync(abandoned)[0], 'ledger.db'))).toBe(true)
    for (const party of [founder, baker]) expect((await party.call('network.status', {})).alarm).toBeNull()

    // The command line is the same for both.
    if (length === 'longer') return
    await miller.close()
    const cli = cliAt(miller.home)
    const unasked = await cli.run(['network', 'accept-history', link])
    expect(unasked).toMatchObject({ code: 1, stderr: expect.stringMatching(/lacks 2 [^]*Flour[^]*--code/) })
    expect(await cli.json('network', 'accept-history', link, '--code', code)).toMatchObject({
      state: 'verified',
    })
    expect((await cli.json('payment', 'lost')).total).toBe(2)
    expect((await cli.json('balance')).total).toBe('20')
  },
)
