import { z } from 'zod'
import { formatCount } from '../../../shared/amount.ts'
import { VoteJson } from '../../ledger/consensus/block-json.ts'
import { ABSENT, FOR_BLOCK, type LightBlock, voteAt } from '../../ledger/consensus/commit.ts'
import { type Header, sameHeader } from '../../ledger/consensus/header.ts'
import { LightBlockJson, PublicKeyJson } from '../../ledger/consensus/json.ts'
import { addressOf, findSigner } from '../../ledger/consensus/validator-set.ts'
import { flawOf } from '../../ledger/consensus/verifier.ts'
import { conflict, isSignedBy, type Vote } from '../../ledger/consensus/vote.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { refute } from '../proof-fields.ts'
import { type Finding, readProof, refuted, writeProof } from '../proof-file.ts'
import { checkedAlone } from '../proof-kind.ts'
import { facts, type Findings } from '../report.ts'

const heading = { kind: z.literal('double-signing'), version: z.literal(1) }
/** In version 2 the blocks are at two heights. */
const ForkFile = z.object({
  ...heading,
  version: z.literal([1, 2]),
  blocks: z.tuple([LightBlockJson, LightBlockJson]),
})
const VotesFile = z.object({
  ...heading,
  chain_id: z.string().max(50),
  pub_key: PublicKeyJson,
  votes: z.tuple([VoteJson, VoteJson]),
})

export interface DoubleSigning {
  chainId: string
  height: number
  /** The consensus keys that signed two different votes in one round, or both blocks of two heights. */
  culprits: Uint8Array[]
  /** The two committed blocks, if the file shows a fork and not only two votes. */
  blocks?: [LightBlock, LightBlock]
}

/** For two blocks that `flawOf` has passed. */
export function conflictingVotes(a: LightBlock, b: LightBlock) {
  return a.validators.flatMap((signer, i) => {
    const j = b.validators.findIndex(({ id }) => sameBytes(id, signer.id))
    if (j < 0 || a.commit.signatures[i]!.flag === ABSENT || b.commit.signatures[j]!.flag === ABSENT) return []
    const votes: [Vote, Vote] = [voteAt(a.commit, i), voteAt(b.commit, j)]
    return conflict(...votes) ? [{ signer, votes }] : []
  })
}

/** Whether no chain can hold both: they differ at one height, or the higher is not the later. */
export function contradict(a: Header, b: Header): boolean {
  if (a.height === b.height) return !sameHeader(a, b)
  return a.height < b.height ? a.time >= b.time : b.time >= a.time
}

export function writeFork(a: LightBlock, b: LightBlock): Uint8Array {
  const version = a.header.height === b.header.height ? 1 : 2
  return writeProof(ForkFile, { kind: 'double-signing', version, blocks: [a, b] })
}

const votersOf = ({ validators, commit }: LightBlock) =>
  validators.filter((_, i) => commit.signatures[i]!.flag === FOR_BLOCK)

function checkFork({ version, blocks }: z.output<typeof ForkFile>): Finding<DoubleSigning> {
  const [a, b] = blocks
  const { chainId, height } = a.header
  if (b.header.chainId !== chainId || (version === 1 && b.header.height !== height)) {
    return refuted('The two headers are not for one height of one network.')
  }
  if (sameHeader(a.header, b.header)) return refuted('The two headers are the same.')
  if (version === 2 && b.header.height === height) return refuted('Two headers of one height take version 1.')
  if (!contradict(a.header, b.header)) return refuted('One chain could hold both headers.')
  const flaw = flawOf(a) ?? flawOf(b)
  if (flaw) return refuted(`One of the headers is not properly signed: ${flaw}.`)
  // Two thirds of each of two unrelated sets show nothing: anyone can make up a set and a header for it.
  const shared = votersOf(a).filter((voter) => findSigner(votersOf(b), voter.id))
  if (shared.length === 0) return refuted('No validator signed both headers.')
  const signers = b.header.height === height ? conflictingVotes(a, b).map(({ signer }) => signer) : shared
  const culprits = signers.map(({ consensusKey }) => consensusKey)
  return { valid: true, chainId, height, culprits, blocks }
}

function checkVotes({
  chain_id: chainId,
  pub_key: key,
  votes,
}: z.output<typeof VotesFile>): Finding<DoubleSigning> {
  if (!conflict(...votes))
    return refuted('The votes are not for two different blocks in one step of one round.')
  if (!votes.every((vote) => sameBytes(vote.validator, addressOf(key)) && isSignedBy(key, chainId, vote))) {
    return refuted('One of the votes is not signed by this key.')
  }
  return { valid: true, chainId, height: votes[0].height, culprits: [key] }
}

/** Reads either two committed blocks that contradict each other, or two votes of one validator. */
export function checkDoubleSigning(json: unknown): Finding<DoubleSigning> {
  const hasVotes = typeof json === 'object' && json !== null && 'votes' in json
  return hasVotes ? checkVotes(readProof(VotesFile, json)) : checkFork(readProof(ForkFile, json))
}

function doubleSigningFindings(json: unknown): Findings {
  const finding = checkDoubleSigning(json)
  if (!finding.valid) refute(finding.reason)
  const { chainId, height, culprits, blocks } = finding
  const [low, high] = (blocks ?? []).map(({ header }) => header.height).sort((a, b) => a - b)
  return {
    proves: [
      ...(blocks
        ? [
            low === high
              ? `Two different blocks at height ${formatCount(height)} were each signed by the validators that they name.`
              : `Block ${formatCount(high!)} is dated no later than block ${formatCount(low!)}, so no chain holds both. Each was signed by the validators that it names.`,
          ]
        : []),
      ...(culprits.length > 0 && low === high
        ? [`Each key below signed two different votes in one round at height ${formatCount(height)}.`]
        : []),
    ],
    doesNotProve: ['Which of the two is the true block, or that anyone has been slashed for it.'],
    restsOn: ['The signatures in the file.'],
    facts: [
      ...facts({ 'Network id': chainId, Height: height }),
      ...culprits.flatMap((key) => facts({ Validator: hexOf(addressOf(key)) })),
    ],
    question: { about: 'signers', chainId, keys: culprits },
  }
}

export const doubleSigningKind = checkedAlone('double-signing', doubleSigningFindings)
