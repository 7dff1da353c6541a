import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { scratchFolder } from '../support/scratch.ts'
import { until } from '../support/until.ts'
import { publicAddress, startInternet } from './internet.ts'
import { founderOn, memberOn, pay, reconnected, sottoOn, stopAll } from './people.ts'

describe('two houses behind routers that pick ports at random', () => {
  const keys = join(scratchFolder(), 'keys')
  const startRelay = () =>
    server.keep(['relay', 'run', '--host', publicAddress(10), '--allow-file', keys], 'relay')
  const warnings = async () => (await founder.json('node', 'check-reach')).warnings.join(' ')
  const invite = async () => (await founder.json('network', 'invite')).link
  let internet, home, away, server, relay, founder, member

  beforeAll(async () => {
    internet = await startInternet()
    ;[home, away] = [
      await internet.house(21, { isStrict: true }),
      await internet.house(22, { isStrict: true }),
    ]
    writeFileSync(keys, '')
    server = sottoOn(await internet.server(10))
    ;[relay, founder] = await Promise.all([startRelay(), home.computer(10).then(founderOn)])
  })
  afterAll(() => stopAll().finally(internet.close))

  it('cannot meet without a relay, and both are told so', async () => {
    const bootstrap = await relay.line('bootstrap')
    await founder.json('config', 'set', 'dht.bootstrap', bootstrap)
    await founder.json('node', 'share', 'on', '--anywhere')
    expect(await warnings()).toMatch(/router is a strict one.*unless you name a relay/)
    const hopeful = sottoOn(await away.computer(11), { SOTTO_DHT_BOOTSTRAP: bootstrap })
    expect(await hopeful.run(['network', 'join', await invite()])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('needs a relay'),
    })
    await founder.json('node', 'share', 'off')
    await founder.json('config', 'set', 'dht.bootstrap', '')
  })

  it('pay both ways through the relay that the invite names, once its owner lists the key', async () => {
    await founder.json('config', 'set', 'dht.relay', await relay.line('relay'))
    const { gatewayKey } = await founder.json('node', 'share', 'on', '--anywhere')
    expect(await warnings()).toMatch(/does not carry connections for this computer/)
    expect(relay.stderr).toContain(`Refused to carry for ${gatewayKey}`)

    writeFileSync(keys, `${gatewayKey} # Harbour Co-op\n`)
    process.kill(relay.pid, 'SIGHUP')
    await until(() => relay.stderr.includes('Listed keys: 1.'))
    expect(await warnings()).toBe('')
    member = await memberOn(await away.computer(20), await invite())
    expect(await pay(founder, member, '100')).toBe(100)
    expect(await pay(member, founder, '7')).toBe(7)
  })

  it('name a dead relay, and lose nothing by it or by a change of address meanwhile', async () => {
    const { spendable } = await member.json('balance')
    await relay.stop('SIGTERM')
    const dead = `The relay at ${publicAddress(10)}:49737 does not answer`
    await until(
      async () => (await member.run(['network', 'sync'])).stderr.includes(dead),
      'the relay to be named',
    )
    expect(await founder.run(['node', 'check-reach'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(dead),
    })

    home.moveTo(31)
    await startRelay()
    await reconnected(member)
    expect(await member.json('balance')).toMatchObject({ spendable })
    expect(await pay(member, founder, '3')).toBe(3)
    expect(await pay(founder, member, '20')).toBe(20)
  })
})
