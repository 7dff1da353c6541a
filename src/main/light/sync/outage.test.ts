import { expect, it } from 'vitest'
import { describeSync } from '../../../shared/sync-words.ts'
import { joinLight, serve, syncedLight } from '../../../../test/support/light-nodes.ts'
import { SignedChain } from '../../../../test/support/signed-chain.ts'

async function member() {
  const chain = new SignedChain()
  chain.idle(2)
  const gateway = await serve(chain)
  return { gateway, light: await syncedLight(gateway) }
}

it("says that the network's computer is off, and keeps the socket's words apart", async () => {
  const { gateway, light } = await member()
  await gateway.close()
  await light.sync().catch(() => {})
  const isPlain = /^The network's computer seems to be off(?!.*ECONN)/
  await expect(light.sync()).rejects.toThrow(isPlain)
  await expect(light.submit(Uint8Array.of(1))).rejects.toThrow(isPlain)
  await expect(joinLight(gateway)).rejects.toThrow(isPlain)
  const status = light.status()
  expect(status).toMatchObject({ cause: 'unreachable', detail: expect.stringContaining('ECONNREFUSED') })
  expect(describeSync(status, Date.now()).brief).toMatch(/block 1 · The network's computer seems to be off$/)
})

it('does not say so of a provider that answers, or that the member has banned', async () => {
  const { gateway, light } = await member()
  gateway.lies.commit = () => Promise.reject(new Error('Come back later.'))
  await expect(light.sync()).rejects.toThrow(/declined, saying/)
  expect(light.status().cause).toBe('providers')
  light.providers.ban(gateway.url)
  await expect(light.sync()).rejects.toThrow(/Every provider is banned/)
  expect(light.status().cause).toBe('providers')
})
