import { duplexPair } from 'node:stream'
import { afterAll, expect, it } from 'vitest'
import { fundedNode } from '../../../../test/support/full-node.ts'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'

const { node } = await fundedNode([])
const gateway = await node.listen('127.0.0.1', 0)
afterAll(() => node.close())

function accepted(count, addressOf) {
  const tunnels = Array.from({ length: count }, (_, n) =>
    Object.assign(duplexPair()[0], { remoteAddress: addressOf(n) }),
  )
  for (const tunnel of tunnels) gateway.accept(tunnel)
  return tunnels.filter(({ destroyed }) => !destroyed).length
}

it('limits tunnels for each address, loopback too, and in all, and goes on serving its port', async () => {
  expect(accepted(LIMITS.connectionsPerAddress + 1, () => '127.0.0.1')).toBe(LIMITS.connectionsPerAddress)
  await new Promise(setImmediate)
  expect(accepted(LIMITS.tunnels, (n) => `198.51.100.${n}`)).toBe(
    LIMITS.tunnels - LIMITS.connectionsPerAddress,
  )
  expect((await fetch(`http://127.0.0.1:${gateway.port}/metrics`)).status).toBe(200)
})
