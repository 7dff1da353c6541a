import { expect, it, onTestFinished } from 'vitest'
import { openNode } from '../../../test/support/full-node.ts'
import { SignedChain, signersOf, signHeader } from '../../../test/support/signed-chain.ts'
import { replayBlock } from '../ledger/block.ts'
import { executionInput } from '../ledger/consensus/execution-input.ts'
import { checkFaultProof, mismatchOf, writeFaultProof } from '../verifier/kinds/fault-proof.ts'
import { recordWitness } from '../ledger/state/witness.ts'
import { withOtherAllocation } from '../../../test/support/forgery.ts'

const links = { earlier: [], later: [] }

it("keeps a proof against the network's validators, and none that a stranger made up", async () => {
  const chain = new SignedChain()
  chain.idle(3)
  const node = openNode(chain)
  onTestFinished(() => node.close())
  for (const height of [1, 2]) {
    const signed = { block: chain.whole[height], commit: chain.signed[height].commit }
    const finalized = await node.application.finalizeBlock(executionInput(signed.block))
    node.application.commit(finalized, () => node.application.archive.add(signed))
  }
  const { witness } = recordWitness(chain.states[1], (state) => {
    replayBlock(state, executionInput(chain.whole[2]), chain.random)
    mismatchOf(state, chain.tip.header, chain.whole[2])
  })
  const step = { of: 'block', signed: chain.signed[2], block: chain.whole[2], witness }
  const wrong = { ...chain.tip.header, appHash: new Uint8Array(32) }
  const offer = (proof) => {
    const file = writeFaultProof({ ...proof, links })
    expect(checkFaultProof(JSON.parse(Buffer.from(file))).valid).toBe(true)
    return node.faultProofs.offer(file)
  }
  expect(await offer({ step, result: signHeader(wrong, signersOf('stranger')) })).toBe(false)
  const genesis = withOtherAllocation(chain)
  expect(await offer({ step: { of: 'genesis', genesis }, result: chain.signed[1] })).toBe(false)
  expect(node.faultProofs.list()).toEqual([])
  expect(await offer({ step, result: signHeader(wrong, chain.tip.validators) })).toBe(true)
})
