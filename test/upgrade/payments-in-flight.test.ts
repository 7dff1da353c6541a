// A network upgrades while payments are at each stage of their way. Each must arrive, and only once.
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { read, slots } from '../../src/main/ledger/records.ts'
import { WorkingState } from '../../src/main/ledger/state/working-state.ts'
import { Application } from '../../src/main/node/application.ts'
import { addMember, carryOut, PASSWORD as password, withWallet } from '../support/app.ts'
import { until } from '../support/until.ts'
import { foundEmbedded, foundOnCometBft } from './rules-1-network.ts'

/**
 * Holds each node between executing the block that applies an upgrade and committing it, until `release`. A held
 * CometBFT keeps its consensus lock and may not pass on its last vote, so the other node may stay short of that block.
 */
function holdAtUpgrade() {
  const { promise: released, resolve: release } = Promise.withResolvers()
  const hold = { nodes: new Set(), height: undefined, release }
  const { finalizeBlock } = Application.prototype
  const spy = vi.spyOn(Application.prototype, 'finalizeBlock')
  spy.mockImplementation(async function (block, ...rest) {
    hold.nodes.add(this)
    const finalized = await finalizeBlock.call(this, block, ...rest)
    const after = finalized.snapshot && read(new WorkingState(finalized.snapshot), slots.network)
    if (after?.rules.length > this.read(slots.network).rules.length) {
      hold.height = block.height
      await released
    }
    return finalized
  })
  onTestFinished(() => {
    release()
    spy.mockRestore()
  })
  return hold
}

describe.each([
  ['the embedded engine', foundEmbedded],
  ['CometBFT', foundOnCometBft],
])('an upgrade on %s', (_, found) => {
  let operators, founder, member, absent, cold, firstOfRules2
  /** The member's home has a wallet for each way of paying. */
  const wallets = {}
  const flights = {}
  const wages = Array.from({ length: 17 }, (_, i) => `wage ${i + 1}`)
  const toFounder = (...memos) => ({
    payments: memos.map((memo) => ({ address: founder.address, amount: '1', memo })),
  })

  async function addWallet(name, method, params) {
    await member.call(method, { name, password, ...params })
    const ask = (method, params) => member.call(method, { wallet: name, ...params })
    wallets[name] = { ask, address: (await ask('address.get')).address }
  }

  /** The heights of a payment's transactions, once it has confirmed. */
  async function confirmedAt({ ask }, { id }) {
    const { status, transactions } = await ask('payment.wait', { id })
    expect(status).toBe('confirmed')
    return transactions.map(({ height }) => height)
  }

  async function expectConfirmedUnderRules2(party, payment) {
    for (const height of await confirmedAt(party, payment))
      expect(height).toBeGreaterThanOrEqual(firstOfRules2)
  }

  beforeAll(async () => {
    operators = await found()
    founder = operators[0]
    member = await addMember(founder, 'payer')
    absent = await addMember(founder, 'absent')
    cold = await withWallet('cold')
    wallets.payer = member
    for (const name of ['staker', 'employer']) await addWallet(name, 'wallet.create')
    const { viewKey } = await cold.ask('key.viewKey', { password })
    await addWallet('watcher', 'wallet.restore', { kind: 'viewKey', secret: viewKey })
    await member.call('network.setAudit', { enabled: true })

    const parties = [...Object.values(wallets), absent]
    await carryOut(founder, 'payment.plan', {
      payments: parties.map(({ address }) => ({ address, amount: '100' })),
    })
    for (const { ask } of parties) await ask('wallet.sync')
  })
  afterAll(() => Promise.all([member, absent, cold, ...operators].map((party) => party?.close())))

  it('begins with a batch paused, a file signed offline and a payment saved', async () => {
    const { employer, watcher } = wallets
    // One note pays the batch, so its second part waits for the change of its first.
    const stopListening = member.app.events.listen(({ name, data }) => {
      if (name === 'transaction' && data.row.kind === 'sent') void employer.ask('wallet.lock')
    })
    flights.batch = await employer.ask('payment.send', toFounder(...wages))
    stopListening()
    expect(flights.batch.status).toBe('paused')

    const { plan } = await watcher.ask('payment.plan', toFounder('offline'))
    const { file } = await watcher.ask('offline.export', { plan })
    flights.file = (await cold.ask('offline.sign', { file: file.base64 })).file.base64

    flights.provider = (await absent.call('provider.list', {})).data[0].url
    const saved = await absent.ask('payment.plan', toFounder('saved'))
    await absent.call('provider.remove', { url: flights.provider })
    flights.saved = await absent.ask('payment.confirm', { plan: saved.plan })
    expect(flights.saved.status).toBe('unknown')
  })

  it('carries a payment and a stake across the change in the mempool', async () => {
    const { payer, staker } = wallets
    const [{ id: validator }] = (await member.call('validator.list', {})).data
    const plans = [
      await payer.ask('payment.plan', toFounder('mempool')),
      await staker.ask('stake.planAdd', { validator, amount: '60' }),
    ]
    const hold = holdAtUpgrade()
    await carryOut(founder, 'network.planUpgrade', {})
    for (const voter of operators.slice(1)) {
      // Its node may be a block behind, and it would then propose the upgrade a second time.
      await until(async () => (await voter.call('network.sync', {})).rules.upgrade, 'the proposal')
      await carryOut(voter, 'network.planUpgrade', {})
    }
    await until(() => hold.height, 'the block that applies the upgrade')
    firstOfRules2 = hold.height + 1

    const paid = await payer.ask('payment.confirm', { plan: plans[0].plan })
    const staked = await staker.ask('payment.confirm', { plan: plans[1].plan })
    const hasBoth = ({ mempool }) => mempool.all.length === 2
    const node = await until(() => [...hold.nodes].find(hasBoth), 'both to be in a mempool')
    const fates = []
    node.on('executed', (id) => fates.push(id)).on('removed', (id, reason) => fates.push(reason))
    const waiting = node.mempool.all.map(({ id }) => id)
    hold.release()

    await expectConfirmedUnderRules2(payer, paid)
    await expectConfirmedUnderRules2(staker, staked)
    // A wallet offers a dropped transaction again, so confirming alone would not show that they stayed.
    await until(() => fates.length >= 2)
    expect(fates.sort()).toEqual(waiting.sort())
    expect((await staker.ask('stake.list')).data).toHaveLength(1)
    expect((await member.call('network.status', {})).rules).toMatchObject({ version: 2, upgrade: null })
  })

  it('finishes the rest under rules 2, and pays each of them once', async () => {
    const { employer, watcher } = wallets
    await absent.call('provider.add', { url: flights.provider })
    const offline = await watcher.ask('offline.broadcast', { file: flights.file })
    await employer.ask('wallet.unlock', { password })
    await employer.ask('payment.resume', { id: flights.batch.id })

    await expectConfirmedUnderRules2(absent, flights.saved)
    await expectConfirmedUnderRules2(watcher, offline)
    const parts = await confirmedAt(employer, flights.batch)
    expect(parts.map((height) => height >= firstOfRules2)).toEqual([false, true])
    expect((await watcher.ask('offline.broadcast', { file: flights.file })).id).toBe(offline.id)

    await founder.ask('wallet.sync')
    const { data } = await founder.ask('history.list', { limit: 100 })
    const received = data.filter(({ kind, amount }) => kind === 'received' && amount === '1')
    expect(received.map(({ memo }) => memo).sort()).toEqual([...wages, 'mempool', 'offline', 'saved'].sort())
  })

  it('is audited from the first block, by a member who was there and by one who joins afterwards', async () => {
    const [{ id: validator }] = (await founder.ask('validator.list')).data.filter(({ own }) => own)
    await carryOut(founder, 'proposal.planCreate', { validator, issuance: '3' })
    const { height } = await founder.call('network.status', {})
    const late = await addMember(founder, 'late', { keepCopy: true })
    onTestFinished(late.close)
    await late.call('network.setAudit', { enabled: true })
    for (const { call } of [member, late]) {
      await until(async () => (await call('network.status', {})).auditedHeight >= height, 'the audit')
      expect((await call('network.status', {})).alarm).toBeNull()
      expect((await call('provider.list', {})).data.flatMap(({ offences }) => offences)).toEqual([])
    }
    await until(async () => (await late.call('node.status', {})).height >= height, 'the replay')
  })
})
