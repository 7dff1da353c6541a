import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { parseInvite } from '../../src/main/light/invites/invite.ts'
import { publicAddress, startInternet } from './internet.ts'
import { founderOn, memberOn, pay, reconnected, sottoOn, stopAll } from './people.ts'

// The server lists no key, so it can carry nothing: every payment here goes from router to router.
describe('two houses behind ordinary routers', () => {
  const env = { SOTTO_DHT_BOOTSTRAP: `${publicAddress(10)}:49737` }
  let internet, home, away, founder, member

  beforeAll(async () => {
    internet = await startInternet()
    ;[home, away] = [await internet.house(21), await internet.house(22)]
    await sottoOn(await internet.server(10)).keep(['relay', 'run', '--host', publicAddress(10)], 'relay')
    founder = await founderOn(await home.computer(10), env)
  })
  afterAll(() => stopAll().finally(internet.close))

  it('say how far an invite works, and stay off the DHT while it is local', async () => {
    expect(await founder.node.line('warning')).toBe('This invite works only on this computer.')
    await founder.json('node', 'share', 'on')
    const invite = await founder.json('network', 'invite', '--reach', 'lan')
    expect(invite).toMatchObject({ reach: 'lan', warnings: [expect.stringContaining('local network')] })
    expect(await founder.json('node', 'check-reach')).toMatchObject({ reach: 'lan', ok: true })
    await sottoOn(await home.computer(11), env).json('network', 'join', invite.link)

    const outsider = await sottoOn(await away.computer(11), env).run(['network', 'join', invite.link])
    expect(outsider).toMatchObject({ code: 1, stderr: expect.stringContaining('192.168.1.10') })
    expect([home.udpPacketsOut(), away.udpPacketsOut()]).toEqual([0, 0])
  })

  it('pay both ways directly', async () => {
    const { dhtAddress } = await founder.json('node', 'share', 'on', '--anywhere')
    expect(await founder.json('node', 'check-reach')).toMatchObject({
      reach: 'anywhere',
      ok: true,
      warnings: [],
    })
    const { link } = await founder.json('network', 'invite', '--reach', 'anywhere')
    expect(parseInvite(link).providers).toEqual([dhtAddress])
    const local = await founder.json('network', 'invite', '--reach', 'lan')
    expect(parseInvite(local.link).providers).toEqual([expect.stringMatching(/^ws:\/\/192\.168\.1\.10:/)])

    member = await memberOn(await away.computer(20), link, env)
    expect(await pay(founder, member, '100')).toBe(100)
    expect(await pay(member, founder, '7')).toBe(7)
    expect(away.udpPacketsOut()).toBeGreaterThan(0)
  })

  it("pay both ways after the founder's address changes, with nothing restarted", async () => {
    home.moveTo(31)
    await reconnected(member)
    expect(await pay(member, founder, '3')).toBe(3)
    expect(await pay(founder, member, '20')).toBe(20)
  })
})
