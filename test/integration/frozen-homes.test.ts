// Homes that earlier releases left behind, made by scripts/freeze/founder-home.ts.
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { choosePort } from '../../src/main/io/ports.ts'
import { startApp } from '../support/app.ts'
import { scratchFolder } from '../support/scratch.ts'
import { statementOf } from '../support/statement.ts'

const HOMES = join(import.meta.dirname, '../fixtures/homes')

test.each(readdirSync(HOMES))(
  'the wallet, backup, phrase and chain of %s still open and pay',
  async (release) => {
    const frozen = join(HOMES, release)
    const { time, password, keyPassword, phrase, order, answers } = JSON.parse(
      readFileSync(join(frozen, 'facts.json'), 'utf8'),
    )
    const home = scratchFolder()
    cpSync(join(frozen, 'home'), home, { recursive: true })
    const age = Date.now() - time
    const { call, close } = await startApp(home, {
      now: () => Date.now() - age,
      flags: { 'node.port': await choosePort('127.0.0.1') },
    })
    onTestFinished(close)

    await call('wallet.open', { wallet: 'founder', password })
    await call('wallet.import', {
      name: 'backup',
      password,
      file: readFileSync(join(frozen, 'founder.sotto-backup'), 'base64'),
    })
    for (const wallet of ['founder', 'backup']) {
      await call('wallet.sync', { wallet })
      for (const [method, answer] of Object.entries(answers))
        expect(await call(method, { wallet }), method).toMatchObject(answer)
      const stakes = (
        await statementOf({ ask: (method, params) => call(method, { wallet, ...params }) })
      ).filter(({ position }) => position)
      expect(stakes.map(({ principalStaked }) => principalStaked)).toEqual(
        answers['stake.list'].data.map(({ staked }) => staked).reverse(),
      )
    }
    await call('wallet.restore', { name: 'phrase', password, secret: phrase })
    await call('wallet.sync', { wallet: 'phrase' })
    expect(await call('note.list', { wallet: 'phrase' })).toMatchObject(answers['note.list'])

    const signer = { wallet: 'founder', password, keyPassword }
    expect((await call('payment.send', { ...signer, ...order })).id).toBe(answers['payment.list'].data[0].id)
    const { id } = await call('payment.send', { ...signer, payments: order.payments })
    expect((await call('payment.wait', { wallet: 'founder', id })).status).toBe('confirmed')
  },
)
