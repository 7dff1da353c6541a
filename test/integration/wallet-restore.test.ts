import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { deriveAddress } from '../../src/main/crypto/addresses.ts'
import { read, slots } from '../../src/main/ledger/records.ts'
import { formatAddress, parseAddress } from '../../src/shared/address.ts'
import { formatAmount } from '../../src/shared/amount.ts'
import { formatDateTime } from '../../src/shared/time.ts'
import { PASSWORD as password, startApp } from '../support/app.ts'
import { COIN, secretOf } from '../support/chain.ts'
import { seededRandom } from '../support/seeded.ts'
import { Actor, DAY, openStage, textOf, unitsOf } from '../support/stage.ts'
import { statementOf } from '../support/statement.ts'
import { TestGateway } from '../support/test-gateway.ts'

const MEMOS = ['one, two', 'say "when"', 'first line\nsecond line', '=1+1', 'x;@SUM(A1)', 'Zoë 🎉 invoice']
const ODD_AMOUNT = 2n ** 53n + 1n

const stage = await openStage({ supply: 10n ** 9n * COIN })
const { founder, chain } = stage
const [ann, ben] = [await stage.cast('ann'), await stage.cast('ben')]
const members = [founder, ann, ben]
afterAll(() => stage.close())

const random = seededRandom(process.env.SEED ?? 'random payments')
const below = (count) => Buffer.from(random(4)).readUInt32BE() % count
let token, savings, midway

/** What a phrase alone must bring back. Names and labels are not on the ledger. */
async function ledgerView(actor) {
  const history = (await actor.history()).map((row) => ({ ...row, label: null, note: '' }))
  const accounts = (await actor.ask('account.list')).data.map((account) => ({ ...account, name: '' }))
  const lists = await Promise.all(
    ['stake.list', 'note.list'].map((method) => actor.ask(method, { limit: 100 })),
  )
  return { history, accounts, lists, balance: await actor.ask('balance.get') }
}

beforeAll(async () => {
  savings = await ann.ask('account.create', { name: 'Savings' })
  await founder.pay(ann, formatAmount(ODD_AMOUNT, 8), { memo: 'an odd amount' })
  await founder.pay(ben, '1000')
  await ann.carryOut('payment.planTransfer', {
    from: 'Main',
    to: 'savings',
    amount: '500',
    memo: 'put aside',
  })
  token = (
    await ann.carryOut('token.planIssue', { name: 'Meals', ticker: 'meal', decimals: 1, supply: '90' })
  ).asset
  await ann.pay(ben, '2.5', { asset: token.id, memo: 'lunch' })
  const [validator] = (await stage.call('validator.list', {})).data
  await ann.carryOut('stake.planAdd', { validator: validator.id, amount: '100', account: savings.id })
  stage.skip(DAY)
  midway = new Date(stage.now()).toISOString()
  await founder.carryOut('payment.plan', {
    payments: MEMOS.map((memo) => ({ address: ann.address, amount: '1.25', memo })),
  })
})

test('over seeded random payments, balances and fees always add up to the supply', async () => {
  for (let round = 0; round < 8; round++) {
    const payer = members[below(3)]
    const payments = []
    for (let left = 1 + below(3); left > 0; left--) {
      const payee = members[below(3)]
      const { address } = await payee.ask('address.create', {
        account: payee === ann && below(2) ? savings.id : undefined,
      })
      payments.push({
        address,
        amount: formatAmount(BigInt(100_000 + below(2 ** 30)), 8),
        memo: MEMOS[below(MEMOS.length)],
      })
    }
    await payer.carryOut('payment.plan', {
      payments,
      feePayer: below(2) ? 'sender' : 'receiver',
      speed: below(2) ? 'low' : 'priority',
    })

    let [held, spent] = [0n, 0n]
    for (const member of members) {
      const rows = await member.history()
      const spendable = unitsOf((await member.ask('balance.get')).spendable)
      const moved = (row) => (row.asset.id === 'native' ? unitsOf(row.amount) : 0n) - unitsOf(row.fee)
      expect(rows.reduce((sum, row) => sum + moved(row), 0n)).toBe(spendable)
      held += spendable
      spent += rows.reduce((sum, row) => sum + unitsOf(row.fee), 0n)
    }
    expect(held + spent + 100n * COIN).toBe(10n ** 9n * COIN)
    expect(held).toBe(read(chain.state, slots.supply).notes)
  }
})

test('a phrase alone gives the same accounts, history, memos, tokens and stakes, and no firm zero on the way', async () => {
  await stage.call('wallet.restore', { name: 'ann again', password, secret: ann.phrase })
  expect(await stage.call('wallet.status', { wallet: 'ann again' })).toMatchObject({ complete: false })
  const again = new Actor(stage, 'ann again')
  const view = await ledgerView(ann)
  expect(await ledgerView(again)).toEqual(view)
  expect(
    again.events('balance').filter(({ balance }) => balance.complete && balance.total !== view.balance.total),
  ).toEqual([])

  expect(view.accounts).toHaveLength(2)
  expect(view.history.at(-1)).toMatchObject({ amount: '90071992.54740993', memo: 'an odd amount' })
  expect(view.balance.tokens).toMatchObject([
    { asset: { ticker: 'MEAL' }, spendable: '87.5', unasked: false },
  ])
  expect(Number((await again.ask('balance.get', { account: savings.id })).staked)).toBeGreaterThan(100)
  expect(await ledgerView(await stage.cast('ben again', { secret: ben.phrase }))).toEqual(
    await ledgerView(ben),
  )
})

test('finds a payment that went only to the 1,000th address of a far account', async () => {
  await founder.pay(formatAddress(deriveAddress(chain.wallet('far').keys, { account: 41, index: 999 })), '7')
  const far = await stage.cast('far', secretOf('far'))
  expect((await far.ask('account.list')).data).toMatchObject([
    { spendable: '0' },
    { name: 'Account 42', spendable: '7' },
  ])
  expect((await far.ask('address.list')).data.map(({ payments }) => payments)).toEqual([1, 0, 0])

  await far.ask('key.add', { name: 'Ben', secret: ben.phrase, password, keyPassword: 'second' })
  expect((await far.balance({ account: 'Ben' })).total).toBe((await ben.balance()).total)
  const plan = await far.ask('payment.plan', {
    account: 'Ben',
    payments: [{ address: founder.address, amount: '1' }],
  })
  expect(plan.needsKeyPassword).toBe(true)
  await expect(far.confirm(plan)).rejects.toMatchObject({ code: 'key_password_needed' })
  await far.confirm(plan, { keyPassword: 'second' })
})

test('a start date skips older payments and says so, hides no stake, and a rescan brings all back quietly', async () => {
  const [{ id }] = await ann.history()
  await ann.ask('history.setNote', { id, note: 'a private note' })
  const whole = await ledgerView(ann)
  const announced = ann.events('transaction').length
  expect(await ann.ask('wallet.rescan', { since: midway })).toMatchObject({ complete: false, since: midway })
  expect((await ann.history()).every(({ time }) => time >= midway)).toBe(true)
  expect(await ann.balance()).toMatchObject({ tokens: [], staked: whole.balance.staked, complete: false })
  await ann.ask('wallet.rescan')
  expect(await ledgerView(ann)).toEqual(whole)
  expect(await ann.ask('history.get', { id })).toMatchObject({ note: 'a private note' })
  expect(ann.events('transaction')).toHaveLength(announced)
})

test('after a restore with a start date, nothing claims to be complete until a rescan has covered it', async () => {
  const late = await stage.cast('late', { secret: ann.phrase, since: midway })
  const notice = expect.stringContaining(
    `before ${formatDateTime(midway)} were skipped, so the balance may be too low. To find them, rescan`,
  )
  expect(await late.balance()).toMatchObject({ complete: false, skippedBefore: midway, notice })
  for (const method of ['account.list', 'history.list', 'history.chart', 'history.export'])
    expect(await late.ask(method), method).toMatchObject({ notice })
  await expect(
    late.ask('payment.plan', { payments: [{ address: ben.address, amount: '1000000000' }] }),
  ).rejects.toMatchObject({ code: 'insufficient_funds', message: notice })
  const lines = await statementOf(late)
  expect(lines[0]).toMatchObject({ kind: 'stake', amount: '0', principalStaked: '100' })

  await late.ask('key.add', { name: 'Ben', secret: ben.phrase, password })
  expect(await late.balance({ account: 'Ben' })).toMatchObject({ complete: true, skippedBefore: null })
  expect((await late.balance()).complete).toBe(false)
  expect(late.events('balance').filter(({ balance }) => balance.complete)).toEqual([])

  await late.ask('wallet.rescan', { since: new Date(chain.genesis.charter.time).toISOString() })
  for (const whole of [await late.balance({ account: 'Main' }), await ann.balance({ account: 'Main' })]) {
    expect(whole).toMatchObject({ complete: true, skippedBefore: null })
    expect(whole).not.toHaveProperty('notice')
  }
  expect((await late.balance({ account: 'Main' })).total).toBe((await ann.balance({ account: 'Main' })).total)
  await late.ask('wallet.close')
})

test('a backup without history keeps names, contacts and idempotency keys, and scans the rest', async () => {
  await ann.ask('contact.save', { name: 'Benjamin', address: ben.address })
  const order = { payments: [{ address: ben.address, amount: '1' }], idempotencyKey: 'order' }
  await ann.ask('payment.wait', { id: (await ann.ask('payment.send', order)).id })
  const { file } = await ann.ask('wallet.backup', { password, history: false })
  await stage.call('wallet.import', { name: 'copy', password, file: file.base64 })
  const copy = new Actor(stage, 'copy')
  expect(await copy.history()).toEqual(await ann.history())
  expect((await copy.history())[0].label).toBe('Benjamin')
  expect((await copy.ask('account.list')).data[1].name).toBe('Savings')
  await expect(copy.ask('payment.send', order)).rejects.toMatchObject({ code: 'idempotency_used' })
})

describe('the history', () => {
  const idsOf = (rows) => rows.map(({ id }) => id)

  test('is searched blind to case and accents, and filtered', async () => {
    expect((await ann.history({ search: 'INVOICE zoe' })).length).toBeGreaterThan(0)
    expect(await ann.history({ search: 'private' })).toMatchObject([{ note: 'a private note' }])
    expect(await ann.history({ search: 'benjamin', asset: token.id })).toMatchObject([
      { amount: '-2.5', memo: 'lunch' },
    ])
    expect(await ann.history({ kind: 'transfer', account: 'Savings', to: midway })).toMatchObject([
      { amount: '500' },
    ])
    expect(await ann.history({ search: 'no such words' })).toEqual([])
  })

  test('takes a period with both its ends, and refuses one that is reversed', async () => {
    const { id, time } = (await ann.history({ kind: 'issue' }))[0]
    const justBefore = new Date(Date.parse(time) - 1).toISOString()
    expect(idsOf(await ann.history({ from: time, to: time }))).toContain(id)
    expect(idsOf(await ann.history({ to: justBefore }))).not.toContain(id)
    for (const method of ['history.list', 'history.chart', 'history.export']) {
      await expect(ann.ask(method, { from: time, to: justBefore }), method).rejects.toMatchObject({
        code: 'invalid_range',
        field: 'to',
      })
    }
    const before = (await ann.ask('history.chart', { to: midway })).data
    const since = (await ann.ask('history.chart', { from: midway })).data
    expect(before.every((point) => point.time <= midway)).toBe(true)
    expect(since[0]).toEqual({ time: midway, balance: before.at(-1).balance })
    expect(since.at(-1).balance).toBe((await ann.balance()).spendable)
  })

  test('keeps its cursors while rows arrive, and a program that resumes misses nothing', async () => {
    const rows = await ann.history()
    const { latest } = await ann.ask('history.changes', { limit: 1 })
    const { id } = await founder.pay(ann, '3')
    await ann.ask('wallet.sync')
    const page = (cursor) => ann.ask('history.list', { limit: 3, ...cursor })
    expect(await page({ starting_after: rows[1].id })).toEqual({ data: rows.slice(2, 5), hasMore: true })
    expect(await page({ ending_before: rows[3].id })).toEqual({ data: rows.slice(0, 3), hasMore: true })
    expect(await page({ starting_after: rows.at(-2).id })).toEqual({ data: rows.slice(-1), hasMore: false })
    await expect(page({ starting_after: 'none' })).rejects.toMatchObject({ code: 'unknown_cursor' })
    expect(await ann.ask('history.changes', { cursor: latest })).toMatchObject({
      data: [{ row: { transaction: id } }],
      hasMore: false,
    })
    const fromStart = (await ann.ask('history.changes', { limit: 100 })).data.map(({ row }) => row)
    expect(idsOf(fromStart.reverse()).slice(1)).toEqual(idsOf(rows))
  })

  test('exports columns that hold, formulas that are inert and lines that add up to the balance', async () => {
    const balance = await ann.balance()
    const lines = await statementOf(ann)
    expect(lines.findLast(({ assetId }) => assetId === token.id).balance).toBe('87.5')
    const hasStake = async (account) => (await statementOf(ann, { account })).some(({ position }) => position)
    expect([await hasStake('Main'), await hasStake('Savings')]).toEqual([false, true])
    const defused = ["'=1+1", "x;'@SUM(A1)", ...MEMOS.slice(0, 3)]
    expect(lines.map(({ memo }) => memo)).toEqual(expect.arrayContaining(defused))

    const json = JSON.parse(textOf(await ann.ask('history.export', { format: 'json', from: midway })))
    expect(json.map(({ memo }) => memo)).toEqual(expect.arrayContaining(MEMOS))
    expect(json.at(-1).balance).toBe(balance.spendable)
    expect((await ann.ask('history.chart')).data.at(-1).balance).toBe(balance.spendable)
  })
})

test('a token that copies a ticker is marked wherever it is named, and so is one that it copies', async () => {
  const coin = (await ben.balance()).asset.ticker
  const marked = ({ ticker, id }) => `${ticker}·${id.slice(0, 6)}`
  const issue = (ticker) => ({ name: 'Copy', ticker, decimals: 0, supply: '500' })
  const lunch = await ben.pay(ann, '0.5', { asset: token.id })
  expect(lunch.asset).not.toHaveProperty('distinctTicker')

  const plan = await ben.ask('token.planIssue', issue('MEA1'))
  expect(plan.warnings).toContainEqual(expect.stringContaining('is called MEAL already'))
  expect(plan.asset.distinctTicker).toBe(marked(plan.asset))
  expect(plan.summary).toContain(`500 ${marked(plan.asset)}`)
  await ben.confirm(plan)
  expect((await ben.ask('payment.get', { id: lunch.id })).asset.distinctTicker).toBe(marked(token))

  const { asset: fake } = await ben.carryOut('token.planIssue', issue(coin))
  const payment = await ben.pay(founder, '500', { asset: fake.id })
  const [row] = await founder.history({ search: marked(fake) })
  const request = await founder.ask('request.create', { asset: fake.id })
  const { tokens, asset: own } = await founder.balance()
  const labels = [
    payment.asset,
    row.asset,
    founder.events('transaction').at(-1).row.asset,
    request.asset,
    (await stage.call('request.read', { link: request.link })).asset,
    tokens[0].asset,
    (await founder.ask('note.list', { asset: fake.id })).data[0].asset,
    (await founder.ask('token.planBurn', { asset: fake.id, amount: '1' })).asset,
    (await stage.call('token.list', {})).data[0],
    (await stage.call('network.supply', {})).data.at(-1).asset,
  ]
  expect(labels).toMatchObject(labels.map(() => ({ ticker: coin, distinctTicker: marked(fake) })))
  expect(own).not.toHaveProperty('distinctTicker')
  const lines = await statementOf(founder)
  expect(new Set(lines.map(({ asset, assetId }) => `${assetId} ${asset}`))).toEqual(
    new Set([`native ${coin}`, `${fake.id} ${marked(fake)}`]),
  )
})

test('no file of the home holds a phrase, address, memo, label or amount', async () => {
  const address = parseAddress(ann.address)
  const odd = Buffer.from(ODD_AMOUNT.toString(16).padStart(16, '0'), 'hex')
  const texts = [
    ann.phrase.slice(0, 20),
    ann.address.slice(12, 40),
    'an odd amount',
    'put aside',
    'a private note',
    'Benjamin',
    'Savings',
    '90071992',
    password,
  ]
  const binary = [address.diversifier, address.spendKey, address.transmissionKey, odd, odd.toReversed()].map(
    (bytes) => Buffer.from(bytes),
  )
  const secrets = [
    ...texts.flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')]),
    ...binary.flatMap((bytes) => [bytes, Buffer.from(bytes.toString('hex'))]),
  ]
  const files = readdirSync(stage.home, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  )
  expect(files.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['ann.wallet', 'ann.wallet-journal', 'stream.sqlite']),
  )
  for (const { parentPath, name } of files) {
    const bytes = readFileSync(join(parentPath, name))
    expect(
      secrets.filter((secret) => bytes.includes(secret)),
      name,
    ).toEqual([])
  }
})

test('a rich wallet and an empty one send a provider the same requests', async () => {
  async function requestsOf(make, secret) {
    const gateway = await new TestGateway(chain).listen()
    const { call, close } = await startApp(undefined, { now: stage.now })
    const wallet = 'reader'
    await call(make, { name: wallet, password, ...secret })
    // A full copy asks about the height that it has reached, which is a matter of timing.
    await call('network.join', { link: gateway.invite(), keepCopy: false })
    for (const method of [
      'wallet.sync',
      'balance.get',
      'history.list',
      'stake.list',
      'validator.list',
      'note.list',
      'stake.rewards',
    ]) {
      await call(method, { wallet })
    }
    const { total } = await call('balance.get', { wallet })
    await close()
    await gateway.close()
    // How often the newest header is asked for is a matter of timing.
    return {
      total,
      requests: [...new Set(gateway.requests.map((request) => JSON.stringify(request)))].sort(),
    }
  }
  const [rich, empty] = await Promise.all([
    requestsOf('wallet.restore', { secret: ann.phrase }),
    requestsOf('wallet.create'),
  ])
  expect([rich.total, empty.total]).toEqual([(await ann.balance()).total, '0'])
  expect(rich.requests).toEqual(empty.requests)
  expect(rich.requests.join()).toContain('stream_page')
})
