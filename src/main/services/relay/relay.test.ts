import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { ed25519 } from '@noble/curves/ed25519.js'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { startTestRelay } from '../../../../test/support/relay.ts'
import { silentLog } from '../../../../test/support/scratch.ts'
import { until } from '../../../../test/support/until.ts'
import { probeRelay } from '../../tunnel/probe.ts'
import { Tunnels } from '../../tunnel/tunnels.ts'
import { RELAY_LIMITS } from './blind-relay.ts'
import { MAX_LISTED_KEYS, parseListedKeys } from './listed-keys.ts'
import { startRelay } from './relay.ts'

const keyOf = (seed) => Buffer.from(ed25519.getPublicKey(seed)).toString('hex')
const [listed, stranger] = [randomBytes(32), randomBytes(32)]
const { signal } = new AbortController()
const relay = await startTestRelay([keyOf(listed)])
const tunnels = new Tunnels(silentLog, () => ({ bootstrap: [], relay: null, hasProxy: false }))
afterAll(() => tunnels.close().then(relay.close))

const sessionOf = async (seed = undefined) =>
  (await tunnels.openNode(relay.via, seed)).connect(relay.key, signal)

/** Opens a session, and waits until the relay has either greeted it or ended it. */
async function isAdmitted(seed = undefined) {
  const session = await sessionOf(seed).catch((error) => void expect(error.code).toBe('ECONNRESET'))
  if (!session) return false
  return new Promise((resolve) =>
    session.once('data', () => resolve(session)).once('close', () => resolve(false)),
  )
}

function withLimits(limits) {
  const before = { ...RELAY_LIMITS }
  Object.assign(RELAY_LIMITS, limits)
  onTestFinished(() => void Object.assign(RELAY_LIMITS, before))
}

describe('a relay', () => {
  it('limits the sessions of an address, of a listed key, and of all', async () => {
    withLimits({ sessionsPerAddress: 1, sessionsPerKey: 2 })
    const sessions = [await isAdmitted(), await isAdmitted(listed), await isAdmitted(listed)]
    expect([...sessions, await isAdmitted(), await isAdmitted(listed)].map(Boolean)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ])
    Object.assign(RELAY_LIMITS, { sessionsPerKey: 9, sessions: 3 })
    expect(await isAdmitted(listed)).toBe(false)
    for (const session of sessions) session.destroy()
  })

  it('carries for a listed key, and for no other', async () => {
    await probeRelay(tunnels, relay, listed, signal)
    await expect(probeRelay(tunnels, relay, stranger, signal)).rejects.toMatchObject({
      code: 'relay_refused',
    })
    expect(relay.refused).toEqual([keyOf(stranger)])
  })

  it('ends what it carries for a key that is taken off the list', async () => {
    withLimits({ unpairedMs: 600_000 })
    const session = await isAdmitted(listed)
    relay.list([keyOf(stranger)])
    await until(() => session.destroyed)
    await probeRelay(tunnels, relay, stranger, signal)
  })

  it('ends a session that is never paired, or that asks too much', async () => {
    withLimits({ unpairedMs: 50 })
    const idle = await sessionOf()
    await until(() => idle.resume().destroyed, 'an idle session to end', 10_000)
    RELAY_LIMITS.unpairedMs = 600_000
    const { Client, token } = (await import('blind-relay')).default
    const greedy = await sessionOf()
    const client = Client.from(greedy, { id: greedy.publicKey })
    for (let id = 1; id <= 40; id++)
      client
        .pair(false, token(), { id })
        .on('error', () => {})
        .resume()
    await once(client, 'close')
  })

  it('is told from another that answers at its address', async () => {
    const misnamed = { key: keyOf(randomBytes(32)), via: relay.via }
    await expect(probeRelay(tunnels, misnamed, listed, signal)).rejects.toMatchObject({
      code: 'relay_misnamed',
    })
  })

  it('does not start on a port that is taken, or with no address of its own', async () => {
    const start = (host, port) => startRelay({ host, port, seed: listed, keys: [] })
    const port = Number(relay.via.split(':')[1])
    await expect(start('127.0.0.1', port)).rejects.toMatchObject({ code: 'port_unavailable' })
    for (const [host, first] of [
      ['0.0.0.0', port],
      ['::1', port],
      ['127.0.0.1', 65534],
      ['127.0.0.1', 0],
    ]) {
      await expect(start(host, first)).rejects.toMatchObject({ code: 'usage' })
    }
  })
})

it('reads a list of keys, and names the line that is none', () => {
  const key = keyOf(listed)
  const text = `# Our co-ops\r\n${key.toUpperCase()}  # Harbour\r\n\r\ndht:${key}@relay.example.org:49737\n`
  expect(parseListedKeys(text, 'keys')).toEqual([key, key])
  expect(() => parseListedKeys(`${key}\n${key.slice(1)}`, 'keys')).toThrow(/^Line 2 of keys is not/)
  expect(() => parseListedKeys(`${key}\n`.repeat(MAX_LISTED_KEYS + 1), 'keys')).toThrow(/lists over/)
})
