// What can go wrong while the signing moves, and after. Every party is on loopback.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { readSignerFile, writeSignerFile } from '../../src/main/node/signer/signer-file.ts'
import { addMember, carryOut, foundNetwork, PASSWORD, pay, startApp } from '../support/app.ts'
import { addCandidate, introduce, moveOf, moveSigner, offerTo, untilSigning } from '../support/signer-move.ts'
import { copyHome, holdOf, reopen } from '../support/signer.ts'
import { until } from '../support/until.ts'

const WORD = { waitSeconds: 0, confirm: true }
const refusal = (code, words = '') => ({ code, message: expect.stringContaining(words) })
const nodeOf = (party) => party.app.networks.get().node
const statusOf = (party) => party.call('node.status', {})
const folderOf = (party, home = party.home) => join(home, 'networks', party.network)

async function closing(starting) {
  const party = await starting
  onTestFinished(party.close)
  return party
}

async function scene() {
  const founder = await closing(foundNetwork())
  return { founder, dana: await closing(addCandidate(founder, 'dana')) }
}

/** A copy that leaves no trace, as a snapshot of the whole disk does. */
function snapshotOf(party) {
  const home = copyHome(party.home)
  writeSignerFile(folderOf(party, home), readSignerFile(folderOf(party)))
  return home
}

it('refuses an offer or an acceptance that names the wrong party, and lets an offer be withdrawn', async () => {
  const { founder, dana } = await scene()
  const refuses = (party, method, params, code, words = '') =>
    expect(party.ask(method, params)).rejects.toMatchObject(refusal(code, words))
  await refuses(dana, 'signer.planAccept', {}, 'no_offer')
  await refuses(dana, 'signer.planOffer', { to: 'dana' }, 'not_signer')
  await refuses(founder, 'signer.planWithdraw', {}, 'no_offer')
  await refuses(founder, 'signer.planOffer', { to: 'Founder' }, 'unknown_validator')

  const twin = await closing(addMember(founder, 'twin'))
  await pay(founder, twin, '3000')
  await carryOut(twin, 'validator.planRegister', { name: 'Dana', stake: '2000' })
  await founder.ask('wallet.sync')
  await refuses(founder, 'signer.planOffer', { to: 'dana' }, 'unknown_validator', 'Several')
  const { code } = (await twin.ask('signer.status')).candidates.find(({ own }) => own)
  await carryOut(founder, 'signer.planOffer', { to: code.toLowerCase() })
  await twin.ask('wallet.sync')
  await refuses(twin, 'signer.planAccept', {}, 'wrong_computer')
  // Its key is random, so a dead disk would stop the network for good.
  await twin.call('node.setFull', { enabled: true })
  await refuses(twin, 'signer.planAccept', {}, 'not_ready', 'no backup holds it')
  await twin.ask('wallet.backup', { password: PASSWORD })
  const { summary, plan } = await twin.ask('signer.planAccept')
  expect(summary).toContain('only signer')
  await twin.call('node.setFull', { enabled: false })
  await refuses(twin, 'payment.planAgain', { plan, feeMultiple: 2 }, 'wrong_computer')

  await carryOut(founder, 'signer.planWithdraw', {})
  await twin.ask('wallet.sync')
  await refuses(twin, 'signer.planAccept', {}, 'no_offer')
  const keys = founder.app.networks.get().keys()
  await founder.ask('signer.prepare')
  expect(founder.app.networks.get().keys()).toEqual(keys)
})

it('the old signer stops at its last block, across a restart, and passes on the payments that wait', async () => {
  const { founder: first, dana } = await scene()
  const member = await closing(addMember(first))
  await pay(first, member, '100')
  await introduce(first, dana)
  await offerTo(first, dana)
  const { plan } = await dana.ask('signer.planAccept')
  let founder, last, sent
  await nodeOf(dana).withEngineStopped(async () => {
    await dana.ask('payment.confirm', { plan })
    await moveOf(first, ({ switchOff }) => switchOff)
    last = (await statusOf(first)).height
    await first.close()
    founder = await closing(reopen(first))
    await member.ask('wallet.sync')
    const payments = [{ address: dana.address, amount: '7' }]
    sent = await member.ask('payment.confirm', {
      plan: (await member.ask('payment.plan', { payments })).plan,
    })
    await until(() => nodeOf(founder).backlog === 1)
    // Its wallet would send it again.
    await member.close()
    expect(await statusOf(founder)).toMatchObject({ height: last, signing: false, hold: null })
    expect((await founder.ask('signer.status')).switchOff.safe).toBe(false)
  })
  await moveOf(founder, ({ switchOff }) => switchOff.safe)
  await until(async () => (await dana.ask('history.list')).data.some(({ amount }) => amount === '7'), sent.id)

  const { archive } = nodeOf(dana)
  const signerAt = (height) => archive.meta(height).commit.signatures[0].validator
  expect(signerAt(last)).toEqual(signerAt(1))
  expect(signerAt(last + 1)).not.toEqual(signerAt(1))
  expect(archive.block(last + 1).lastCommit).toEqual(archive.meta(last).commit)
  await pay(founder, dana, '1')
})

it("no old copy of the former signer's home signs, and each learns of the move", async () => {
  const { founder: first, dana } = await scene()
  await first.close()
  // This one knows no other computer, so a member must come to it with the news.
  const copy = copyHome(first.home)
  const second = await closing(reopen(first))
  await introduce(second, dana)
  await second.close()
  const snapshot = snapshotOf(first)
  const founder = await closing(reopen(first))
  await moveSigner(founder, dana)
  const height = nodeOf(founder).signer.lastHeight
  await founder.close()
  for (const home of [copy, snapshot]) {
    const old = await closing(reopen(first, {}, home))
    await until(async () => {
      await dana.call('network.sync', {})
      return (await statusOf(old)).height >= height
    })
    expect(await statusOf(old)).toMatchObject({ signing: false, hold: null })
    expect(nodeOf(old).archive.meta(height)).toEqual(nodeOf(dana).archive.meta(height))
    await expect(old.ask('network.recover', WORD)).rejects.toMatchObject(
      refusal('not_the_founder', 'has moved'),
    )
    expect(await old.ask('network.canRecover')).toMatchObject({ canRecover: false })
    await old.close()
  }
})

it("no copy of the new signer's home signs unasked, whenever it was made", async () => {
  const { founder, dana: first } = await scene()
  await introduce(founder, first)
  await first.close()
  const unprepared = copyHome(first.home)
  const second = await closing(reopen(first))
  await offerTo(founder, second)
  await second.ask('signer.planAccept')
  await second.close()
  const [prepared, snapshot] = [copyHome(first.home), snapshotOf(first)]
  const dana = await closing(reopen(first))
  await dana.ask('wallet.sync')
  const { plan } = await dana.ask('signer.planAccept')
  // The copies reach the first height while nobody has signed it, so nothing else could warn them.
  await nodeOf(dana).withEngineStopped(async () => {
    await dana.ask('payment.confirm', { plan })
    await moveOf(founder, ({ switchOff }) => switchOff)
    for (const home of [unprepared, prepared]) {
      const copy = await closing(startApp(home))
      expect(await holdOf(copy)).toMatchObject({ reason: 'copy', height: (await statusOf(founder)).height })
      await copy.close()
    }
  })
  await moveOf(founder, ({ switchOff }) => switchOff.safe)
  await dana.close()
  expect(await holdOf(await closing(startApp(snapshot)))).toMatchObject({ reason: 'overtaken' })
})

it('the new signer comes back from an early backup or from its phrase, and the signing moves again', async () => {
  const { founder, dana } = await scene()
  const backup = (await dana.ask('wallet.backup', { password: PASSWORD })).file.base64
  await moveSigner(founder, dana)
  const { transactions } = await pay(dana, founder, '3')
  const { height } = await statusOf(dana)
  await until(async () => (await statusOf(founder)).height >= height)
  await dana.close()
  rmSync(dana.home, { recursive: true })
  async function newComputer() {
    const running = await closing(startApp())
    return {
      ...dana,
      ...running,
      ask: (method, params = {}) => running.call(method, { wallet: 'dana', ...params }),
    }
  }

  const fromBackup = await newComputer()
  await fromBackup.call('wallet.import', { name: 'dana', password: PASSWORD, file: backup })
  expect(await fromBackup.ask('network.recover', { waitSeconds: 0 })).toMatchObject({ signing: false })
  await holdOf(fromBackup, (hold) => hold.reason === 'recovered' && hold.height === height)
  await fromBackup.close()

  const heir = await newComputer()
  await heir.call('network.loadCopy', { file: (await founder.call('network.saveCopy', {})).file.base64 })
  await heir.call('wallet.restore', { name: 'dana', password: PASSWORD, secret: dana.phrase })
  expect(await heir.ask('network.canRecover')).toMatchObject({ canRecover: true })
  expect(await heir.ask('network.recover', WORD)).toMatchObject({ signing: true })

  await introduce(heir, founder)
  await introduce(founder, heir)
  await founder.ask('wallet.backup', { password: PASSWORD })
  await moveSigner(heir, { ...founder, wallet: 'Founder' })
  await untilSigning(founder)
  await pay(heir, founder, '2')
  const { file } = await heir.ask('proof.payment', { transaction: transactions[0].id })
  expect(await heir.call('proof.verify', { file: file.base64 })).toMatchObject({ valid: true })
})
