import { expect, it } from 'vitest'
import { joinLight, offencesOf, serve, syncedLight } from '../../../../test/support/light-nodes.ts'
import { SignedChain } from '../../../../test/support/signed-chain.ts'

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000]

/** Both clocks start right. */
async function world() {
  const clocks = { signer: Date.UTC(2031, 0, 1), member: Date.UTC(2031, 0, 1) }
  const chain = new SignedChain({ now: () => clocks.signer })
  chain.idle(2)
  return { clocks, chain, gateway: await serve(chain), options: { now: () => clocks.member } }
}

it.each([
  ['365 days', 365 * DAY],
  ['3 hours', 3 * HOUR],
])(
  "blames the signer's clock for a leap of %s, and carries on once that date has come",
  async (words, leap) => {
    const { clocks, chain, gateway, options } = await world()
    const light = await syncedLight(gateway, options)
    clocks.signer += leap
    chain.idle(1)
    clocks.signer -= leap
    chain.idle(3)
    await expect(light.sync()).rejects.toMatchObject({ code: 'clock_wrong' })
    expect(light.status()).toMatchObject({ state: 'stale', cause: 'signerClock', height: 1 })
    expect(light.status().reason).toContain(`The signer's clock has run about ${words} ahead`)
    expect(light.status().reason).not.toMatch(/Correct the clock/)
    expect(offencesOf(light, gateway)).toEqual([])
    clocks.member += leap
    await light.sync().catch(() => {})
    expect(light.status().cause).toBe(leap > 14 * DAY ? 'renewable' : null)
  },
)

it("blames this computer's clock if it has gone back, however far", async () => {
  const { clocks, chain, gateway, options } = await world()
  const light = await syncedLight(gateway, options)
  clocks.member -= 365 * DAY
  clocks.signer += 400 * DAY
  chain.idle(1)
  await expect(light.sync()).rejects.toMatchObject({ code: 'clock_wrong' })
  expect(light.status().cause).toBe('ownClock')
})

it("blames this computer's clock if it has fallen behind a steady heartbeat", async () => {
  const { clocks, chain, gateway, options } = await world()
  const light = await syncedLight(gateway, options)
  for (let i = 0; i < 10; i++) {
    clocks.signer += MINUTE
    chain.idle(1)
  }
  await expect(light.sync()).rejects.toThrow(/This computer's clock .* 10 minutes slow/)
})

it.each([
  [5 * HOUR, /This computer's clock/],
  [365 * DAY, /The signer's clock/],
])(
  'on joining, takes a lead of %i ms for a wrong time zone only if it could be one',
  async (lead, blamed) => {
    const { clocks, chain, gateway, options } = await world()
    clocks.signer += lead
    chain.idle(1)
    await expect(joinLight(gateway, options)).rejects.toThrow(blamed)
  },
)
