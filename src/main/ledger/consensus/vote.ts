import { ed25519 } from '@noble/curves/ed25519.js'
import { Timestamp } from 'cosmjs-types/google/protobuf/timestamp'
import { verifyEd25519 } from '../../crypto/sodium.ts'
import { type BlockId, encodeBlockId, isNoBlock, sameBlockId } from './header.ts'
import { encodeMessage, protobufWriter } from './protobuf.ts'
import { type Nanoseconds, toTimestamp } from './time.ts'

export const PREVOTE = 1
export const PRECOMMIT = 2

/** What a validator signs, with the chain id. */
export interface Ballot {
  type: typeof PREVOTE | typeof PRECOMMIT
  height: number
  round: number
  blockId: BlockId
  time: Nanoseconds
}

export interface Vote extends Ballot {
  validator: Uint8Array
  validatorIndex: number
  signature: Uint8Array
  /** Sotto's chains use no vote extensions, but the hash of evidence covers these fields. */
  extension?: Uint8Array
  extensionSignature?: Uint8Array
}

export const conflict = (a: Vote, b: Vote) =>
  a.type === b.type && a.height === b.height && a.round === b.round && !sameBlockId(a.blockId, b.blockId)

/** CometBFT's CanonicalVote, after its length. */
function signBytes(chainId: string, { type, height, round, blockId, time }: Ballot): Uint8Array {
  const vote = protobufWriter().uint32(8).int32(type)
  if (height !== 0) vote.uint32(17).sfixed64(BigInt(height))
  if (round !== 0) vote.uint32(25).sfixed64(BigInt(round))
  if (!isNoBlock(blockId)) vote.uint32(34).bytes(encodeBlockId(blockId))
  vote.uint32(42).bytes(encodeMessage(Timestamp, toTimestamp(time)))
  if (chainId !== '') vote.uint32(50).bytes(new TextEncoder().encode(chainId))
  return protobufWriter().bytes(vote.finish()).finish()
}

/** `secretKey` is the 32-byte Ed25519 seed. */
export const signBallot = (chainId: string, ballot: Ballot, secretKey: Uint8Array): Uint8Array =>
  ed25519.sign(signBytes(chainId, ballot), secretKey)

export function isSignedBy(
  consensusKey: Uint8Array,
  chainId: string,
  vote: Ballot & { signature: Uint8Array },
): boolean {
  return verifyEd25519(vote.signature, signBytes(chainId, vote), consensusKey)
}
