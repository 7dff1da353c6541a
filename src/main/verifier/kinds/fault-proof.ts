import { randomBytes } from '@noble/hashes/utils.js'
import { z } from 'zod'
import { formatCount } from '../../../shared/amount.ts'
import { hasCode } from '../../../shared/errors.ts'
import type { Random } from '../../crypto/random.ts'
import { heardEvidence } from '../../ledger/block-input.ts'
import { replayBlock } from '../../ledger/block.ts'
import { BlockJson } from '../../ledger/consensus/block-json.ts'
import { blockIdOf, bodyMatchesHeader, encodeBlock, type WholeBlock } from '../../ledger/consensus/block.ts'
import { type LightBlock, NO_COMMIT } from '../../ledger/consensus/commit.ts'
import { incriminates, misbehaviourOf } from '../../ledger/consensus/evidence.ts'
import { executionInput } from '../../ledger/consensus/execution-input.ts'
import { type Header, isNoBlock, isParentOf, sameBlockId, sameHeader } from '../../ledger/consensus/header.ts'
import { base64 } from '../../ledger/consensus/json-fields.ts'
import { HeaderJson, LightBlockJson } from '../../ledger/consensus/json.ts'
import { fromMilliseconds } from '../../ledger/consensus/time.ts'
import { hashSigners } from '../../ledger/consensus/validator-set.ts'
import { flawOf, hasThirdOf } from '../../ledger/consensus/verifier.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { MAX_GENESIS_BYTES } from '../../ledger/gateway-protocol.ts'
import { decodeGenesis } from '../../ledger/genesis/genesis.ts'
import { startChain } from '../../ledger/genesis/start.ts'
import { find, read, setAt, slots } from '../../ledger/records.ts'
import { memoryState } from '../../ledger/state/memory-state.ts'
import type { State } from '../../ledger/state/state.ts'
import { isLaterWitness, MAX_WITNESS_BYTES, witnessState } from '../../ledger/state/witness.ts'
import { refute } from '../proof-fields.ts'
import { type Finding, LaterProof, readProof, refuted, writeProof } from '../proof-file.ts'
import { checkedAlone } from '../proof-kind.ts'
import { facts, type Findings } from '../report.ts'

export const MAX_EARLIER_LINKS = 16
export const MAX_LATER_LINKS = 256

const FaultProof = z.object({
  kind: z.literal('fault-proof'),
  version: z.literal(1),
  /** What was executed: a block on the state that it names, or the genesis. */
  step: z.discriminatedUnion('of', [
    z.object({
      of: z.literal('block'),
      signed: LightBlockJson,
      block: BlockJson,
      witness: base64(MAX_WITNESS_BYTES),
    }),
    z.object({ of: z.literal('genesis'), genesis: base64(MAX_GENESIS_BYTES) }),
  ]),
  /** The next header, which states the wrong result. */
  result: LightBlockJson,
  /** No part of the statement. They help a light node to tell whether the headers are of its own chain. */
  links: z.object({
    earlier: z.array(LightBlockJson).max(MAX_EARLIER_LINKS),
    later: z.array(HeaderJson).max(MAX_LATER_LINKS),
  }),
})
export type FaultProof = z.output<typeof FaultProof>

/** What the validators signed, in words. */
export const MISMATCHES = {
  state: 'a result that the rules do not give',
  validators: 'a set of validators that the rules do not give',
  time: 'dates that run backwards',
  evidence: 'false evidence of double signing',
}
export type Mismatch = keyof typeof MISMATCHES

export interface Fault {
  chainId: string
  genesisHash: Uint8Array
  /** The block that was executed wrongly; 0 is the genesis. */
  height: number
  mismatch: Mismatch
  /** The header of that block, or the first header for the genesis. Every honest node has it too. */
  header: Header
  proof: FaultProof
}

export const writeFaultProof = (proof: Omit<FaultProof, 'kind' | 'version'>) =>
  writeProof(FaultProof, { kind: 'fault-proof', version: 1, ...proof })

function slashesInnocent(state: State, { evidence, header }: WholeBlock): boolean {
  const charges = evidence.flatMap((piece) => misbehaviourOf([piece]).map((charge) => ({ ...charge, piece })))
  return heardEvidence(charges).some(({ validator, piece }) => {
    const accused = find(state, stakingSlots.validator(validator))
    return accused !== undefined && !incriminates(piece, accused, header.chainId)
  })
}

/**
 * What is wrong with a block, or the genesis, given the state that it leads to and the next header. Execution
 * takes a block's time and evidence on the engine's word, so they are checked here.
 */
export function mismatchOf(state: State, next: Header, block: WholeBlock | undefined): Mismatch | undefined {
  if (!sameBytes(state.appHash(), next.appHash)) return 'state'
  const earliest = block ? block.header.time + 1n : fromMilliseconds(read(state, slots.epoch).startedAt)
  if (next.time < earliest) return 'time'
  if (block && slashesInnocent(state, block)) return 'evidence'
  const sets = read(state, slots.validatorSets)
  const names = (hash: Uint8Array, height: number) =>
    sameBytes(hash, hashSigners(setAt(sets, height).members))
  return names(next.validatorsHash, next.height) && names(next.nextValidatorsHash, next.height + 1)
    ? undefined
    : 'validators'
}

/** The header after a hand-over names no parent, so there its own validators must have signed the one before. */
export function succeeds(signed: LightBlock, next: LightBlock): boolean {
  if (next.header.chainId !== signed.header.chainId) return false
  if (!isNoBlock(next.header.lastBlockId)) return isParentOf(signed.header, next.header)
  return next.header.height === signed.header.height + 1 && hasThirdOf(next.validators, signed.commit)
}

/**
 * Only the hash of a block's parts covers the height, round and block id of its last commit. Execution reads none
 * of them, so where the validators signed other parts they are left blank, and that lie saves no one from a proof.
 */
export const asProven = (block: WholeBlock, { commit }: LightBlock): WholeBlock =>
  sameBlockId(blockIdOf(block), commit.blockId)
    ? block
    : { ...block, lastCommit: { ...NO_COMMIT, signatures: block.lastCommit.signatures } }

function flawOfHeaders({ step, result }: FaultProof): string | undefined {
  const flaw = flawOf(result) ?? (step.of === 'block' ? flawOf(step.signed) : undefined)
  if (flaw) return `One of its headers is not properly signed: ${flaw}.`
  if (step.of === 'genesis') return result.header.height === 1 ? undefined : 'Its header is not the first.'
  if (!succeeds(step.signed, result)) return 'Its two headers do not follow one another.'
  const { block, signed } = step
  const isSigned =
    sameHeader(block.header, signed.header) &&
    bodyMatchesHeader(block) &&
    sameBytes(encodeBlock(block), encodeBlock(asProven(block, signed)))
  return isSigned ? undefined : 'Its block is not the one that was signed.'
}

function execute(step: FaultProof['step'], random: Random): State {
  if (step.of === 'genesis') {
    const state = memoryState()
    startChain(state, decodeGenesis(step.genesis), random)
    return state
  }
  const state = witnessState(step.witness, step.signed.header.appHash)
  replayBlock(state, executionInput(step.block), random)
  return state
}

/**
 * Valid if the validators that the headers name signed a result that the rules do not give. Whether those are
 * any network's real validators is for a light node to judge. `random` only weights a batch of proofs.
 */
export function checkFaultProof(json: unknown, random: Random = randomBytes): Finding<Fault> {
  const proof = readProof(FaultProof, json)
  const flaw = flawOfHeaders(proof)
  if (flaw) return refuted(flaw)
  const { step, result } = proof
  if (step.of === 'block' && isLaterWitness(step.witness)) throw new LaterProof()
  try {
    const state = execute(step, random)
    const { chainId, genesisHash } = read(state, slots.network)
    if (chainId !== result.header.chainId) return refuted("Its state is not that of its headers' network.")
    const mismatch = mismatchOf(state, result.header, step.of === 'block' ? step.block : undefined)
    if (!mismatch) return refuted('Executing the block gives exactly the result that was signed.')
    const { header } = step.of === 'block' ? step.signed : result
    return { valid: true, chainId, genesisHash, height: result.header.height - 1, mismatch, header, proof }
  } catch (error) {
    if (hasCode(error, 'unsupported_rules')) throw error
    return refuted(
      'The block cannot be executed on the state that the proof gives: it is false or incomplete.',
    )
  }
}

function faultFindings(json: unknown, random: Random): Findings {
  const finding = checkFaultProof(json, random)
  if (!finding.valid) refute(finding.reason)
  const { chainId, height, mismatch, genesisHash } = finding
  return {
    proves: [
      `The validators named in this file signed ${MISMATCHES[mismatch]} for block ${formatCount(height)}.`,
    ],
    doesNotProve: ['Whether it was fraud or faulty software, or who gained.'],
    restsOn: ["Their own signatures, and this release's rules, which ran the block again."],
    facts: facts({ 'Network id': chainId, 'First wrong block': height, 'Genesis hash': hexOf(genesisHash) }),
    question: { about: 'fault', chainId, height, genesisHash, json },
  }
}

export const faultProofKind = checkedAlone('fault-proof', faultFindings)
