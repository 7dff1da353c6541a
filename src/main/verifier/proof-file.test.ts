import { expect, it } from 'vitest'
import { SignedChain, signerOf } from '../../../test/support/signed-chain.ts'
import { parseJson } from '../../shared/json.ts'
import { MAX_SIGNERS } from '../ledger/consensus/json.ts'
import { REPLY_JSON, ROUTES } from '../ledger/gateway-protocol.ts'
import { MAX_BLOCK_TRANSACTIONS } from '../ledger/limits.ts'
import { MAX_EARLIER_LINKS, MAX_LATER_LINKS, writeFaultProof } from './kinds/fault-proof.ts'
import { PROOF_JSON } from './proof-file.ts'

it('admits the fullest block as a reply, and as a fault proof with all its links', () => {
  const chain = new SignedChain()
  chain.idle(1)
  const { header, commit } = chain.tip
  const validators = Array(MAX_SIGNERS).fill(signerOf('founder'))
  const full = { ...commit, signatures: Array(MAX_SIGNERS).fill(commit.signatures[0]) }
  const signed = { header, commit: full, validators, nextValidators: validators }
  const attack = {
    kind: 'lightClientAttack',
    conflicting: { header, commit: full, validators, proposer: validators[0] },
    commonHeight: 1,
    byzantine: validators,
    totalPower: 1n,
    time: header.time,
  }
  // Each takes over 30 KiB of the 512 KiB that a block has for evidence.
  const evidence = Array(17).fill(attack)
  const transactions = Array(MAX_BLOCK_TRANSACTIONS).fill(Uint8Array.of(1))
  const block = { header, transactions, evidence, lastCommit: full }

  const result = ROUTES.block.result.encode({ block_id: commit.blockId, block })
  expect(parseJson(JSON.stringify({ id: 1, result }), REPLY_JSON)).toHaveProperty('result.block')
  const proof = writeFaultProof({
    step: { of: 'block', signed, block, witness: new Uint8Array() },
    result: signed,
    links: { earlier: Array(MAX_EARLIER_LINKS).fill(signed), later: Array(MAX_LATER_LINKS).fill(header) },
  })
  expect(parseJson(new TextDecoder().decode(proof), PROOF_JSON)).toHaveProperty('kind', 'fault-proof')
})
