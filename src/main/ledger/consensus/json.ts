// The shapes of CometBFT 0.38's JSON-RPC, as codecs to and from the types of this folder.
import { z } from 'zod'
import { sameBytes } from '../fields.ts'
import { ABSENT, type Commit, type CommitSignature, FOR_BLOCK, FOR_NIL, type LightBlock } from './commit.ts'
import { type BlockId, type Header, NO_BLOCK } from './header.ts'
import { base64, base64OrNull, Count, Hash, hex, Int64, shaped, Time } from './json-fields.ts'
import { ZERO_TIME } from './time.ts'
import { addressOf, type Signer, sortSigners } from './validator-set.ts'

/** Above the largest set that the ledger elects, so that other chains' headers can be checked too. */
export const MAX_SIGNERS = 256
const KEY_TYPE = 'tendermint/PubKeyEd25519'

export const Address = hex(20)
export const Round = z.int32().min(0)
const Parts = z.object({ total: z.uint32(), hash: Hash })

/** Other implementations write `part_set_header` for `parts`, and null for no block. */
export const BlockIdJson = shaped<BlockId>()(
  z.object({ hash: Hash, parts: Parts.optional(), part_set_header: Parts.optional() }).nullable(),
  (id) =>
    id
      ? { hash: id.hash, partSetHeader: id.parts ?? id.part_set_header ?? NO_BLOCK.partSetHeader }
      : NO_BLOCK,
  ({ hash, partSetHeader }) => ({ hash, parts: partSetHeader }),
)

export const HeaderJson = shaped<Header>()(
  z.object({
    version: z.object({ block: Int64, app: Int64.optional() }),
    chain_id: z.string().max(50),
    height: Count,
    time: Time,
    last_block_id: BlockIdJson,
    last_commit_hash: Hash,
    data_hash: Hash,
    validators_hash: Hash,
    next_validators_hash: Hash,
    consensus_hash: Hash,
    app_hash: hex(64),
    last_results_hash: Hash,
    evidence_hash: Hash,
    proposer_address: Address,
  }),
  (json) => ({
    version: { block: json.version.block, app: json.version.app ?? 0n },
    chainId: json.chain_id,
    height: json.height,
    time: json.time,
    lastBlockId: json.last_block_id,
    lastCommitHash: json.last_commit_hash,
    dataHash: json.data_hash,
    validatorsHash: json.validators_hash,
    nextValidatorsHash: json.next_validators_hash,
    consensusHash: json.consensus_hash,
    appHash: json.app_hash,
    lastResultsHash: json.last_results_hash,
    evidenceHash: json.evidence_hash,
    proposerAddress: json.proposer_address,
  }),
  (header) => ({
    version: header.version.app === 0n ? { block: header.version.block } : header.version,
    chain_id: header.chainId,
    height: header.height,
    time: header.time,
    last_block_id: header.lastBlockId,
    last_commit_hash: header.lastCommitHash,
    data_hash: header.dataHash,
    validators_hash: header.validatorsHash,
    next_validators_hash: header.nextValidatorsHash,
    consensus_hash: header.consensusHash,
    app_hash: header.appHash,
    last_results_hash: header.lastResultsHash,
    evidence_hash: header.evidenceHash,
    proposer_address: header.proposerAddress,
  }),
)

const CommitSignatureJson = shaped<CommitSignature>()(
  z.object({
    block_id_flag: z.literal([ABSENT, FOR_BLOCK, FOR_NIL]),
    validator_address: Address.nullish(),
    timestamp: Time.nullish(),
    signature: base64OrNull(64),
  }),
  (json) => ({
    flag: json.block_id_flag,
    validator: json.validator_address ?? new Uint8Array(),
    time: json.timestamp ?? ZERO_TIME,
    signature: json.signature,
  }),
  ({ flag, validator, time, signature }) => ({
    block_id_flag: flag,
    validator_address: validator,
    timestamp: time,
    signature,
  }),
)

export const CommitJson = shaped<Commit>()(
  z.object({
    height: Count,
    round: Round,
    block_id: BlockIdJson,
    signatures: z.array(CommitSignatureJson).max(MAX_SIGNERS).nullable(),
  }),
  ({ height, round, block_id, signatures }) => ({
    height,
    round,
    blockId: block_id,
    signatures: signatures ?? [],
  }),
  ({ blockId, ...rest }) => ({ ...rest, block_id: blockId }),
)

export const SignedHeaderJson = z.object({ header: HeaderJson, commit: CommitJson })

export const PublicKeyJson = shaped<Uint8Array>()(
  z.object({ type: z.literal(KEY_TYPE), value: base64(32).refine((key) => key.length === 32) }),
  ({ value }) => value,
  (value) => ({ type: KEY_TYPE, value }) as const,
)

export const SignerJson = shaped<Signer>()(
  z
    .object({
      address: Address,
      pub_key: PublicKeyJson,
      voting_power: Int64.refine((power) => power > 0n),
      proposer_priority: Int64.nullish(),
    })
    // A set's hash covers the keys but not the addresses, by which votes are matched.
    .refine((json) => sameBytes(json.address, addressOf(json.pub_key)), "The address is not the key's"),
  (json) => ({
    id: json.address,
    consensusKey: json.pub_key,
    power: json.voting_power,
    priority: json.proposer_priority ?? 0n,
  }),
  ({ id, consensusKey, power, priority = 0n }) => ({
    address: id,
    pub_key: consensusKey,
    voting_power: power,
    proposer_priority: priority,
  }),
)

export const SignersJson = z.array(SignerJson).max(MAX_SIGNERS)

/** Sorted as it is read. */
export const SignerSetJson = shaped<Signer[]>()(
  z.object({ validators: SignersJson }),
  ({ validators }) => sortSigners(validators),
  (validators) => ({ validators }),
)

export const LightBlockJson = shaped<LightBlock>()(
  z.object({
    signed_header: SignedHeaderJson,
    validator_set: SignerSetJson,
    next_validator_set: SignerSetJson,
  }),
  (json) => ({
    ...json.signed_header,
    validators: json.validator_set,
    nextValidators: json.next_validator_set,
  }),
  ({ header, commit, validators, nextValidators }) => ({
    signed_header: { header, commit },
    validator_set: validators,
    next_validator_set: nextValidators,
  }),
)
