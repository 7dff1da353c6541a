import { expect, it } from 'vitest'
import { reachFinding } from './readiness.ts'

const [DHT, PUBLIC, LAN, LOOPBACK] = [
  `dht:${'ab'.repeat(32)}`,
  'wss://co-op.example',
  'ws://192.168.1.20:7420',
  'ws://127.0.0.1:7420',
]

it.each([
  ['anywhere, like the signer', [DHT], [DHT, LAN], 'good'],
  ['on the local network, like the signer', [LAN], [LAN], 'good'],
  ['at a public address, where the signer is local', [PUBLIC], [LAN], 'good'],
  ['at a public address, where the signer is on the DHT', [PUBLIC], [DHT], 'warn'],
  ['locally, where the signer is on the DHT', [LAN], [DHT], 'bad'],
  ['on the DHT, which members of a public address do not use', [DHT, LAN], [PUBLIC], 'bad'],
  ['on loopback, where the signer is shared', [LOOPBACK], [LAN], 'bad'],
  ['nowhere, like the signer', [], [], 'warn'],
])('judges a computer that is shared %s', (_, own, signers, state) => {
  expect(reachFinding(own, signers, 1).state).toBe(state)
})

it('warns until another computer has connected', () => {
  expect(reachFinding([DHT], [DHT], 0).state).toBe('warn')
})
