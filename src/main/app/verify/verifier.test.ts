import { expect, test } from 'vitest'
import { COIN } from '../../../../test/support/chain.ts'
import { altered, withOtherAllocation } from '../../../../test/support/forgery.ts'
import { FRAUDS } from '../../../../test/support/frauds.ts'
import { evidenceOf, serve, syncedLight, untilState } from '../../../../test/support/light-nodes.ts'
import { fileOf } from '../../../../test/support/proof-files.ts'
import { SignedChain, signHeader } from '../../../../test/support/signed-chain.ts'
import { supplyProof, verifierWith } from '../../../../test/support/verifier.ts'
import { openAnchor } from '../../verifier/anchor.ts'
import { writeFork } from '../../verifier/kinds/double-signing.ts'
import { writeFaultProof } from '../../verifier/kinds/fault-proof.ts'
import { encodeGenesis } from '../../ledger/genesis/genesis.ts'
import { hexOf } from '../../ledger/fields.ts'
import { anchorFor } from '../../wallet/proofs/anchoring.ts'

const { signal } = new AbortController()

async function joined() {
  const chain = new SignedChain()
  chain.idle(2)
  const gateway = await serve(chain)
  const light = await syncedLight(gateway)
  return { chain, gateway, light, verify: verifierWith(light) }
}

test("a raw transaction is checked against this computer's copy of the ledger", async () => {
  const { chain, verify } = await joined()
  const [first, rival] = [1n, 2n].map((coins) => chain.founder.pay(chain.wallet('baker'), coins * COIN))
  const check = (bytes) => verify(new TextEncoder().encode(`0x${hexOf(bytes)}\r\n`))
  expect((await check(first.bytes)).doesNotProve.at(-1)).toContain('NOT confirmed')
  chain.confirm(first)
  expect((await check(first.bytes)).proves.at(-1)).toBe('It was confirmed in block 3.')
  expect((await check(rival.bytes)).reason).toContain('has spent one of its notes')
  expect((await check(altered(first, (tx) => (tx.native.inputs[0].ring[15] = 999)))).reason).toContain(
    'did not have',
  )
  for (let at = 0; at < first.bytes.length; at += 173) {
    const outcome = await check(first.bytes.with(at, first.bytes[at] ^ 4)).catch(({ code }) => code)
    expect(outcome.valid === false || outcome.startsWith('unreadable')).toBe(true)
  }
})

test('a proof from a fork is false to a member, though the real validator signed it', async () => {
  const { chain, verify } = await joined()
  const fork = chain.fork(1)
  fork.idle(1)
  expect((await verify(supplyProof(chain))).valid).toBe(true)
  expect((await verify(supplyProof(fork))).reason).toContain('not the one that this computer has verified')
  expect((await verify(writeFork(chain.tip, fork.tip))).proves.at(-1)).toContain(
    'still signs for this network',
  )
})

test('a fault proof halts the network that it is about, and voids proofs from after the fault', async () => {
  const { chain, gateway, light, verify } = await joined()
  const auditor = await syncedLight(await serve(chain))
  FRAUDS['a stream entry left out'](chain)
  auditor.setAudit(true)
  await untilState(auditor, 'halted')
  await gateway.close()
  expect((await verify(fileOf(evidenceOf(auditor)))).proves.at(-1)).toContain('now halted')
  expect(light.status().state).toBe('halted')
  expect((await verify(supplyProof(chain))).reason).toContain('proven wrong')
})

test('a genesis that a stranger wrote for the same network id proves no fault', async () => {
  const { chain, light, verify } = await joined()
  const accusing = (genesis, result) =>
    writeFaultProof({ step: { of: 'genesis', genesis }, result, links: { earlier: [], later: [] } })
  const framed = accusing(withOtherAllocation(chain), chain.signed[1])
  expect(await verify(framed)).toMatchObject({
    valid: false,
    reason: expect.stringContaining('another genesis'),
  })
  await expect(verifierWith()(framed)).rejects.toMatchObject({ code: 'unreadable_without_network' })
  expect(light.status().state).toBe('verified')

  const wrong = signHeader({ ...chain.signed[1].header, appHash: new Uint8Array(32) }, chain.tip.validators)
  expect((await verify(accusing(encodeGenesis(chain.genesis), wrong))).valid).toBe(true)
})

test('a light node anchors any entries of its stream by itself', async () => {
  const chain = new SignedChain()
  chain.idle(2)
  for (let i = 0; i < 3; i++) chain.confirm(chain.founder.pay(chain.wallet('baker'), COIN))
  const filler = chain.state.item('stream', 0)
  chain.seal([], { cheat: (state) => Array.from({ length: 5000 }, () => state.append('stream', filler)) })
  chain.seal()
  const light = await syncedLight(await serve(chain))
  const entries = [light.stream.size - 1, 0, 5, 5, 700]
  const { state } = openAnchor(await anchorFor(light, { entries }, signal))
  expect(entries.map((index) => state.item('stream', index))).toEqual(
    entries.map((index) => chain.state.item('stream', index)),
  )
  expect(() => state.item('stream', 1)).toThrow('does not cover')
})
