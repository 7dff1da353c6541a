import { expect, it } from 'vitest'
import { askForPeers, otherPeers } from './peers.ts'

const ID = 'ab'.repeat(20)
const KEY = `dht:${'cd'.repeat(32)}`
const TOLD = ['0.0.0.0:1', '127.0.0.1:2', '10.0.0.7:3', 'mill.example:4', KEY, 'dht:short']

async function takenFrom(url, isVouched) {
  const upstream = {
    ask: async () => ({ url, result: { peers: TOLD.map((address) => `${ID}@${address}`) } }),
  }
  return (await askForPeers(upstream, () => isVouched)).map((peer) => peer.slice(ID.length + 1))
}

it("takes a vouched provider's peers, but for those on its own loopback", async () => {
  expect(await takenFrom('ws://192.0.2.7:7420', true)).toEqual([
    '192.0.2.7:1',
    '10.0.0.7:3',
    'mill.example:4',
    KEY,
  ])
  expect(await takenFrom(KEY, true)).toEqual(['10.0.0.7:3', 'mill.example:4', KEY])
})

it('lets any other point at no IP address but its own, and at no name', async () => {
  expect(await takenFrom('ws://192.0.2.7:7420', false)).toEqual(['192.0.2.7:1', KEY])
  expect(await takenFrom('ws://mill.example:7420', false)).toEqual([KEY])
})

it('keeps one address of each kind for a peer, and none of our own', () => {
  const peers = ['a:1', KEY, 'b:2', `${KEY}@c:3`].map((address) => `${ID}@${address}`)
  expect([otherPeers(peers, ''), otherPeers(peers, ID)]).toEqual([peers.slice(0, 2), []])
})
