// These judge text alone, and open no socket.
import { describe, expect, it } from 'vitest'
import { announcementOf } from '../../../../test/support/announcements.ts'
import { hexOf } from '../../ledger/fields.ts'
import { dialledAs } from './dialling.ts'
import { mayResolveTo } from './scope.ts'

const stranger = announcementOf('mill', [])
const founder = announcementOf('mill', [], { by: 'founder' })
const AT_HOME = { isOnLan: false, dhtEntries: [], hasProxy: false }
const WIDEST = { isOnLan: true, dhtEntries: [null], hasProxy: false }

describe('an announced address', () => {
  it.each([
    'ws://127.0.0.1:7420',
    'ws://127.1:7420',
    'ws://2130706433:7420',
    'ws://0x7f.0.0.1:7420',
    'ws://[::1]:7420',
    'ws://[::ffff:127.0.0.1]:7420',
    'ws://[64:ff9b::7f00:1]:7420',
    'ws://LOCALHOST.:7420',
    'ws://a.localhost:7420',
    'ws://0.0.0.0:7420',
    'ws://[::]:7420',
    'ws://169.254.7.7:7420',
    'ws://[fe80::7]:7420',
    'ws://224.0.0.7:7420',
    'ws://192.168.1.1/reboot',
    'ws://user:secret@node.example',
    'ws://mill.onion',
    'file:///wallet',
    'ws://node.example/websocket/websocket',
  ])("is never dialled as %s, though it is a founder's", (url) => {
    expect(dialledAs(url, founder, WIDEST)).toBeUndefined()
  })

  it('is dialled in its one spelling if it is public', () => {
    expect(dialledAs('https://Node.Example/sotto/', stranger, AT_HOME)).toBe('wss://node.example/sotto')
    expect(dialledAs('ws://mill.onion', stranger, { ...AT_HOME, hasProxy: true })).toBe('ws://mill.onion')
  })

  it.each(['ws://192.168.1.7:7420', 'ws://[fd12::7]:7420', 'ws://mill.local:7420', 'ws://mill:7420'])(
    'is dialled as %s only by one who already uses the local network',
    (url) =>
      expect([dialledAs(url, stranger, AT_HOME), dialledAs(url, stranger, WIDEST)]).toEqual([undefined, url]),
  )

  it('may not resolve to anything nearer than its name says', () => {
    const addresses = ['192.0.2.7', '10.0.0.7', '127.0.0.1', '169.254.7.7']
    const allowed = (name) => addresses.filter((address) => mayResolveTo(name, address))
    expect(allowed('node.example')).toEqual(['192.0.2.7'])
    expect(allowed('mill.local')).toEqual(['192.0.2.7', '10.0.0.7'])
  })
})

describe('an announced key on the DHT', () => {
  const key = `dht:${hexOf(stranger.key)}`

  it('is dialled only once the user has chosen the DHT, and never with a proxy', () => {
    expect(dialledAs(key, founder, WIDEST)).toBe(key)
    expect(dialledAs(key, founder, AT_HOME)).toBeUndefined()
    expect(dialledAs(key, founder, { ...WIDEST, hasProxy: true })).toBeUndefined()
  })

  it("must be the announcer's own", () => {
    expect(dialledAs(`dht:${'ab'.repeat(32)}`, stranger, WIDEST)).toBeUndefined()
  })

  it('is looked for where the user entered the DHT, unless a founder names a distant relay', () => {
    const bounds = { ...WIDEST, dhtEntries: ['ours.example:49737'] }
    const dialled = (via, by) => dialledAs(key + via, by, bounds).slice(key.length)
    expect(dialled('', stranger)).toBe('@ours.example:49737')
    expect(dialled('@theirs.example:49737', stranger)).toBe('@ours.example:49737')
    expect(dialled('@theirs.example:49737', founder)).toBe('@theirs.example:49737')
    expect(dialled('@127.0.0.1:49737', founder)).toBe('@ours.example:49737')
  })
})
