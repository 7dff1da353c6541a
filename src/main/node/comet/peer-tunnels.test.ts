import { PassThrough } from 'node:stream'
import { expect, it } from 'vitest'
import { INCOMING_TUNNELS, PeerTunnels, tunnelPeerOf } from './peer-tunnels.ts'

const keys = { consensus: new Uint8Array(32).fill(1), peer: new Uint8Array(32).fill(2) }
const KEY = `dht:${'cd'.repeat(32)}`
const PEER = `${'ab'.repeat(20)}@${KEY}`

function tunnelsWith({ entries = [], isSharedAnywhere = false, named = [], founders = [], via = null }) {
  const served = []
  const dht = {
    entries: () => entries,
    isSharedAnywhere: () => isSharedAnywhere,
    via: () => via,
    dial: async (address) => address,
    serve: (options) => (served.push(options), { close: async () => {} }),
  }
  return Object.assign(new PeerTunnels(dht, keys, { named, founders }), { served })
}

it("stays off the DHT on a provider's or another founder's word", () => {
  const tunnels = tunnelsWith({ founders: [PEER] })
  tunnels.serve(() => {})
  expect([tunnels.dial(PEER), tunnels.ownPeer, tunnels.served]).toEqual([undefined, undefined, []])
})

it.each([
  ['joined through it', { entries: [null] }, 0],
  ['named a peer there', { named: [PEER] }, 0],
  ['shares there', { isSharedAnywhere: true }, 1],
  ['asked for it in the ceremony', { founders: [tunnelPeerOf(keys, null)] }, 1],
])('dials for one who %s, and serves only if asked to', async (_, choice, services) => {
  const tunnels = tunnelsWith(choice)
  tunnels.serve(() => {})
  expect([await tunnels.dial(PEER), tunnels.served.length]).toEqual([KEY, services])
})

it('takes a relay from the settings or the genesis, and none from a provider', () => {
  const peer = `${PEER}@theirs.example:49737`
  const entries = ['ours.example:49737']
  const addresses = [{}, { named: [peer] }, { founders: [peer] }].map((source) =>
    tunnelsWith({ entries, ...source }).addressOf(peer),
  )
  expect(addresses).toEqual(['ours', 'theirs', 'theirs'].map((name) => `${KEY}@${name}.example:49737`))
})

it('is still served where the genesis says, after a relay is set', () => {
  const tunnels = tunnelsWith({ founders: [tunnelPeerOf(keys, null)], via: 'ours.example:49737' })
  tunnels.serve(() => {})
  expect(tunnels.served.map(({ via }) => via)).toEqual(['ours.example:49737', null])
})

it('limits callers from one address and in all, and frees the place of one who leaves', async () => {
  const tunnels = tunnelsWith({ isSharedAnywhere: true })
  const taken = []
  tunnels.serve((tunnel) => taken.push(tunnel))
  const call = (remoteAddress) =>
    tunnels.served[0].accept(Object.assign(new PassThrough(), { remoteAddress }))
  for (let i = 0; i < 100; i++) call('one')
  expect(taken).toHaveLength(INCOMING_TUNNELS.perAddress)
  for (let i = 0; i < 100; i++) call(`other ${i}`)
  expect(taken).toHaveLength(INCOMING_TUNNELS.all)
  await new Promise((closed) => taken[0].destroy().once('close', closed))
  call('one')
  expect(taken).toHaveLength(INCOMING_TUNNELS.all + 1)
})
