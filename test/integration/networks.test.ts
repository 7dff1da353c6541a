import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { addMember, foundNetwork, startApp } from '../support/app.ts'
import { until } from '../support/until.ts'

describe('the networks of a home', () => {
  it('live side by side, are left one at a time, and take new providers live', async () => {
    const founder = await foundNetwork()
    const member = await addMember(founder)
    const own = await member.ask('network.found', { name: 'Own', supply: '5' })
    await member.ask('wallet.sync')
    const spendable = async (network) => (await member.ask('balance.get', { network })).spendable
    expect([await spendable(undefined), await spendable('test co-op')]).toEqual(['5', '0'])
    expect((await member.ask('address.get')).address).not.toBe(member.address)

    const extra = (await member.call('node.status', {})).url
    await member.call('config.set', { key: 'providers', value: [extra] })
    await until(
      async () => (await member.call('provider.list', { network: member.network })).data.length === 2,
    )

    await expect(member.call('network.leave', { network: own.id })).rejects.toMatchObject({
      code: 'signs_blocks',
    })
    await expect(member.call('node.setFull', { enabled: false })).rejects.toMatchObject({
      code: 'founder_node',
    })
    await member.call('network.leave', { network: member.network })
    expect((await member.call('network.list', {})).data).toMatchObject([
      { id: own.id, current: true, founder: true },
    ])
    await Promise.all([member.close(), founder.close()])
  })

  it('stay on loopback until shared, and refuse bad terms beside their field', async () => {
    const founder = await foundNetwork()
    expect(await founder.call('node.status', {})).toMatchObject({
      url: expect.stringMatching(/^ws:\/\/127\.0\.0\.1:/),
      sharedAt: [],
    })
    await founder.call('config.set', { key: 'node.publicUrl', value: 'wss://node.example.org' })
    expect((await founder.call('node.status', {})).sharedAt).toEqual(['wss://node.example.org'])

    const found = (terms) => founder.ask('network.found', { name: 'Bad', supply: '1', ...terms })
    await expect(found({ supply: '1e9' })).rejects.toMatchObject({ field: 'supply' })
    await expect(found({ issuance: '101%' })).rejects.toMatchObject({
      code: 'invalid_parameter',
      field: 'issuance',
      message: 'The issuance is a percentage, from 0 to 100.',
    })
    await expect(found({ trustingSeconds: 10, unbondingSeconds: 5 })).rejects.toMatchObject({
      code: 'unsafe_periods',
      field: 'trustingSeconds',
    })
    expect((await founder.call('network.list', {})).data).toHaveLength(1)
    await founder.close()
  })

  it('name a damaged ledger, and leave it untouched', async () => {
    const founder = await foundNetwork()
    await expect(startApp(founder.home)).rejects.toMatchObject({ code: 'home_in_use' })
    await founder.close()
    const path = join(founder.home, 'networks', founder.network, 'ledger.db')
    writeFileSync(path, 'not a database, but long enough to look at')
    const again = await startApp(founder.home)
    expect(await again.call('node.status', {})).toMatchObject({
      running: false,
      problem: expect.stringContaining(`${path} is damaged`),
    })
    expect(readFileSync(path, 'utf8')).toMatch(/^not a database/)
    await again.close()
  })

  it('may include a demo with real payments and a stake, which opens again and can be left', async () => {
    const { call, close } = await startApp()
    const { network, wallet } = await call('network.demo', {})
    const kinds = (await call('history.list', { wallet })).data.map(({ kind }) => kind)
    expect(kinds).toEqual(expect.arrayContaining(['sent', 'received', 'stake']))
    expect(await call('network.demo', {})).toMatchObject({ network: { id: network.id, demo: true }, wallet })
    await call('network.leave', { network: network.id })
    expect((await call('network.list', {})).data).toEqual([])
    await close()
  })
})
