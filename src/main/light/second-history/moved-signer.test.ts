// The former signer's key goes on signing, as a snapshot of its disk from before the move would.
import { beforeAll, expect, it } from 'vitest'
import { COIN, consensusSecretOf } from '../../../../test/support/chain.ts'
import {
  evidenceOf,
  offencesOf,
  restartLight,
  serve,
  syncedLight,
  untilState,
} from '../../../../test/support/light-nodes.ts'
import { SignedChain, signerOf } from '../../../../test/support/signed-chain.ts'
import { SILENCE } from '../../../../test/support/test-gateway.ts'
import { provePossession } from '../../ledger/features/staking/possession.ts'
import { checkDoubleSigning } from '../../verifier/kinds/double-signing.ts'
import { checkInvite } from '../invites/join.ts'

let moved, beforeMove

beforeAll(() => {
  moved = new SignedChain()
  moved.idle(2)
  const { founder, chainId, genesis } = moved
  const opening = founder.newPosition()
  const action = {
    kind: 'registerValidator',
    ...opening,
    ...provePossession(consensusSecretOf('heir'), chainId, opening.position),
    name: 'Heir',
    commission: 0,
    minimumOwnStake: 0n,
    amount: 2000n * COIN,
  }
  moved.confirm(founder.prove(founder.draft({ action })))
  const { position } = genesis.charter.validators[0].request
  moved.confirm(founder.act(position, { kind: 'offerSigner', to: signerOf('heir').id }))
  beforeMove = moved.height
  moved.confirm(founder.act(opening.position, { kind: 'acceptSigner' }))
  moved.idle(10)
})

/** The history without the move, ahead of the true one by `lead` blocks. */
function unmoved(lead) {
  const chain = moved.fork(beforeMove)
  chain.idle(moved.height + lead - beforeMove)
  return chain
}

async function expectEvidence(light, honest) {
  await untilState(light, 'halted')
  expect(light.status().alarm).toMatchObject({ kind: 'fork', hasEvidence: true, canAccept: true })
  expect(checkDoubleSigning(evidenceOf(light))).toMatchObject({
    valid: true,
    culprits: [signerOf('founder').consensusKey],
  })
  expect(offencesOf(light, honest)).toEqual([])
}

it.each([-3, 3])(
  'a member who followed it (lead %i) gets evidence once it hears of the move',
  async (lead) => {
    const stale = unmoved(lead)
    const light = await syncedLight(await serve(stale))
    const honest = await serve(moved)
    light.providers.add(honest.url)
    await light.sync().catch(() => {})
    await expectEvidence(light, honest)
    honest.chain = Object.assign(moved.fork(), { time: stale.time })
    honest.chain.idle(2)
    light.secondHistory.accept(await checkInvite(honest.invite(), light.env))
    expect(await (await restartLight(light)).sync()).toMatchObject({ alarm: null, height: moved.height + 1 })
  },
)

it.each([-3, 3])('so does one who is shown both histories at once (lead %i)', async (lead) => {
  const [stale, honest] = [await serve(moved.fork(beforeMove)), await serve(moved.fork(beforeMove))]
  const light = await syncedLight(stale)
  light.providers.add(honest.url)
  await light.sync()
  stale.chain = unmoved(lead)
  honest.chain = moved
  await expectEvidence(light, honest)
})

it('without the block that would be evidence, it holds nothing against the honest provider', async () => {
  const gateway = await serve(unmoved(-3))
  const light = await syncedLight(gateway)
  gateway.chain = moved
  await expect(light.sync()).rejects.toThrow()
  expect(offencesOf(light, gateway)).toEqual([])
})

it.each([
  ['falls silent', { timeout: 2000 }],
  ['takes too long', { search: 2000, timeout: 600_000 }],
])('nor if it %s on the way to the evidence, which comes later', async (_, timing) => {
  const stale = unmoved(-3)
  const light = await syncedLight(await serve(stale), { timing })
  const honest = await serve(moved)
  let asked = 0
  honest.lies.commit = (truth, { height }) => (height < stale.height && ++asked === 1 ? SILENCE : truth)
  light.providers.add(honest.url)
  await expectEvidence(light, honest)
  expect(asked).toBeGreaterThan(1)
})

it.each([-3, 3])('a member who has verified the move refuses it (lead %i), and carries on', async (lead) => {
  const light = await syncedLight(await serve(moved))
  const stale = await serve(unmoved(lead))
  light.providers.add(stale.url)
  await light.sync()
  expect(await light.sync()).toMatchObject({ alarm: null, height: moved.height - 1 })
  expect(offencesOf(light, stale)).not.toEqual([])
})
