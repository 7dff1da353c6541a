import { z } from 'zod'
import type { WholeBlock } from './block.ts'
import type { DuplicateVote, Evidence, LightClientAttack } from './evidence.ts'
import { base64, base64OrNull, Count, Int64, shaped, Time } from './json-fields.ts'
import {
  Address,
  BlockIdJson,
  CommitJson,
  HeaderJson,
  Round,
  SignedHeaderJson,
  SignerJson,
  SignersJson,
} from './json.ts'
import { PRECOMMIT, PREVOTE, type Vote } from './vote.ts'

// Well above the ledger's limits: a block that breaks those must still be readable, to be proven wrong.
export const MAX_ITEM_BYTES = 4 * 1024 * 1024
export const MAX_ITEMS = 16_384

export const VoteJson = shaped<Vote>()(
  z.object({
    type: z.literal([PREVOTE, PRECOMMIT]),
    height: Count,
    round: Round,
    block_id: BlockIdJson,
    timestamp: Time,
    validator_address: Address,
    validator_index: z.int32(),
    signature: base64(64),
    extension: base64OrNull(MAX_ITEM_BYTES),
    extension_signature: base64OrNull(64),
  }),
  ({ block_id, timestamp, validator_address, validator_index, extension_signature, ...rest }) => ({
    ...rest,
    blockId: block_id,
    time: timestamp,
    validator: validator_address,
    validatorIndex: validator_index,
    extensionSignature: extension_signature,
  }),
  (vote) => ({
    type: vote.type,
    height: vote.height,
    round: vote.round,
    block_id: vote.blockId,
    timestamp: vote.time,
    validator_address: vote.validator,
    validator_index: vote.validatorIndex,
    signature: vote.signature,
    extension: vote.extension ?? new Uint8Array(),
    extension_signature: vote.extensionSignature ?? new Uint8Array(),
  }),
)

const DuplicateVoteJson = shaped<DuplicateVote>()(
  z.object({
    vote_a: VoteJson,
    vote_b: VoteJson,
    total_voting_power: Int64,
    validator_power: Int64,
    timestamp: Time,
  }),
  (json) => ({
    kind: 'duplicateVote',
    voteA: json.vote_a,
    voteB: json.vote_b,
    totalPower: json.total_voting_power,
    validatorPower: json.validator_power,
    time: json.timestamp,
  }),
  (evidence) => ({
    vote_a: evidence.voteA,
    vote_b: evidence.voteB,
    total_voting_power: evidence.totalPower,
    validator_power: evidence.validatorPower,
    timestamp: evidence.time,
  }),
)

const LightClientAttackJson = shaped<LightClientAttack>()(
  z.object({
    conflicting_block: z.object({
      signed_header: SignedHeaderJson,
      validator_set: z.object({ validators: SignersJson, proposer: SignerJson }),
    }),
    common_height: Count,
    byzantine_validators: SignersJson.nullable(),
    total_voting_power: Int64,
    timestamp: Time,
  }),
  (json) => ({
    kind: 'lightClientAttack',
    conflicting: { ...json.conflicting_block.signed_header, ...json.conflicting_block.validator_set },
    commonHeight: json.common_height,
    byzantine: json.byzantine_validators ?? [],
    totalPower: json.total_voting_power,
    time: json.timestamp,
  }),
  ({ conflicting: { header, commit, validators, proposer }, ...evidence }) => ({
    conflicting_block: { signed_header: { header, commit }, validator_set: { validators, proposer } },
    common_height: evidence.commonHeight,
    byzantine_validators: evidence.byzantine,
    total_voting_power: evidence.totalPower,
    timestamp: evidence.time,
  }),
)

/** The stock 0.38.25 leaves some fields of evidence untagged, so Go writes them under their own names. */
const GO_NAMES: Record<string, string> = {
  ConflictingBlock: 'conflicting_block',
  CommonHeight: 'common_height',
  ByzantineValidators: 'byzantine_validators',
  TotalVotingPower: 'total_voting_power',
  ValidatorPower: 'validator_power',
  Timestamp: 'timestamp',
}
const TAGGED_NAMES = Object.fromEntries(Object.entries(GO_NAMES).map(([go, tagged]) => [tagged, go]))

const rename = (fields: object, names: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [Object.hasOwn(names, name) ? names[name] : name, value]),
  )

const eitherSpelling = <Json extends z.ZodType<unknown, object>>(json: Json) =>
  z.codec(z.record(z.string(), z.unknown()), json, {
    decode: (fields) => rename(fields, GO_NAMES),
    encode: (fields) => rename(fields, TAGGED_NAMES),
  })

export const EvidenceJson = shaped<Evidence>()(
  z.discriminatedUnion('type', [
    z.object({
      type: z.literal('tendermint/DuplicateVoteEvidence'),
      value: eitherSpelling(DuplicateVoteJson),
    }),
    z.object({
      type: z.literal('tendermint/LightClientAttackEvidence'),
      value: eitherSpelling(LightClientAttackJson),
    }),
  ]),
  ({ value }) => value,
  (value) =>
    value.kind === 'duplicateVote'
      ? ({ type: 'tendermint/DuplicateVoteEvidence', value } as const)
      : ({ type: 'tendermint/LightClientAttackEvidence', value } as const),
)

export const BlockJson = shaped<WholeBlock>()(
  z.object({
    header: HeaderJson,
    data: z.object({ txs: z.array(base64(MAX_ITEM_BYTES)).max(MAX_ITEMS).nullable() }),
    evidence: z.object({ evidence: z.array(EvidenceJson).max(MAX_ITEMS).nullable() }),
    last_commit: CommitJson,
  }),
  (json) => ({
    header: json.header,
    transactions: json.data.txs ?? [],
    evidence: json.evidence.evidence ?? [],
    lastCommit: json.last_commit,
  }),
  ({ header, transactions, evidence, lastCommit }) => ({
    header,
    data: { txs: transactions },
    evidence: { evidence },
    last_commit: lastCommit,
  }),
)
