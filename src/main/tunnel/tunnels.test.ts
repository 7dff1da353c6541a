import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { buffer } from 'node:stream/consumers'
import { afterAll, describe, expect, it } from 'vitest'
import { startDht } from '../../../test/support/dht.ts'
import { until } from '../../../test/support/until.ts'
import { Callers, HANDSHAKES } from './callers.ts'
import { entryNodes } from './entry.ts'

const dht = await startDht()
afterAll(dht.close)

async function echo(tunnels = dht.tunnels()) {
  const accepted = []
  const service = tunnels.serve({
    seed: randomBytes(32),
    accept: (tunnel) => accepted.push(tunnel.pipe(tunnel)),
  })
  await service.settled()
  return { service, accepted, tunnels }
}

describe('tunnels', () => {
  it('carry megabytes both ways, to the end', async () => {
    const { service, accepted } = await echo()
    const sent = randomBytes(3_000_000)
    const tunnel = await dht.tunnels().dial(service.address)
    expect((await buffer(tunnel.end(sent))).equals(sent)).toBe(true)
    expect(accepted[0]).toMatchObject({ remoteAddress: '127.0.0.1', bytesRead: sent.length })
  })

  it('end with their service, which is then not found', async () => {
    const { service, accepted } = await echo()
    const caller = dht.tunnels()
    const tunnel = await caller.dial(service.address)
    const closed = new Promise((done) => tunnel.resume().once('close', done))
    await until(() => accepted.length > 0)
    await service.close()
    await closed
    await expect(caller.dial(service.address)).rejects.toMatchObject({ code: 'dht_not_found' })
  })

  it('are never dialled to a key of their own, served or not', async () => {
    const { service, tunnels } = await echo()
    await expect(tunnels.dial(service.address)).rejects.toMatchObject({ code: 'own_address' })
    const copy = dht.tunnels()
    const release = copy.claim(service.key)
    await expect(copy.dial(service.address)).rejects.toMatchObject({ code: 'own_address' })
    release()
    await copy.dial(service.address)
  })

  it('stop when a proxy is set, and are served again when it is cleared', async () => {
    const settings = { hasProxy: false }
    const { service, tunnels, accepted } = await echo(dht.tunnels(settings))
    const other = await echo()
    const outgoing = await tunnels.dial(other.service.address)
    await dht.tunnels().dial(service.address)
    await until(() => accepted.length > 0)
    settings.hasProxy = true
    tunnels.reconfigure()
    await service.settled()
    expect(service.problem.code).toBe('dht_with_proxy')
    await until(() => outgoing.destroyed && accepted[0].destroyed)
    await expect(tunnels.dial(other.service.address)).rejects.toMatchObject({ code: 'dht_with_proxy' })
    settings.hasProxy = false
    tunnels.reconfigure()
    await service.settled()
    await dht.tunnels().dial(service.address)
  })

  it('drop a caller whose frame is too long', async () => {
    const { service, accepted } = await echo()
    const node = await dht.tunnels().openNode(null)
    const stream = await node.connect(service.key, new AbortController().signal)
    await until(() => accepted.length > 0)
    const dropped = once(accepted[0], 'error')
    stream.write(Buffer.alloc(4_000_000))
    expect(String(await dropped)).toMatch(/too long a frame/)
  })
})

it('limits handshakes for each address, and in all', () => {
  const callers = new Callers()
  const admitted = (count, hostOf) =>
    Array.from({ length: count }, (_, n) => callers.admit(randomBytes(32), hostOf(n))).filter(Boolean).length
  expect(admitted(100, () => 'one')).toBe(HANDSHAKES.perAddress)
  expect(admitted(1000, String)).toBe(HANDSHAKES.all - HANDSHAKES.perAddress)
})

it('refuses the public bootstrap nodes under test', () => {
  const settings = { bootstrap: [], relay: null, hasProxy: false }
  expect(() => entryNodes(settings, null)).toThrow(/SOTTO_NO_PUBLIC_DHT/)
  expect(entryNodes(settings, '127.0.0.1:9')).toEqual(['127.0.0.1:9'])
})
