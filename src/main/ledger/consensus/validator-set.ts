import { SimpleValidator } from 'cosmjs-types/tendermint/types/validator'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../fields.ts'
import { encodeMessage } from './protobuf.ts'

/** A validator as CometBFT knows it. The ledger's `Member` is one. */
export interface Signer {
  /** `addressOf(consensusKey)`. */
  id: Uint8Array
  /** Ed25519. */
  consensusKey: Uint8Array
  power: bigint
  /** Decides who proposes next. Only evidence hashes it. */
  priority?: bigint
}

export const addressOf = (consensusKey: Uint8Array) => sha256(consensusKey).slice(0, 20)

export const totalPower = (signers: readonly Signer[]) => signers.reduce((sum, { power }) => sum + power, 0n)

export const findSigner = (signers: readonly Signer[], id: Uint8Array) =>
  signers.find((signer) => sameBytes(signer.id, id))

/** CometBFT's order: by power, descending, then by address. */
export function sortSigners<T extends Signer>(signers: readonly T[]): T[] {
  return signers.toSorted((a, b) => Number(b.power - a.power) || Buffer.compare(a.id, b.id))
}

export function hashSigners(signers: readonly Signer[]): Uint8Array {
  return listRoot(
    signers.map(({ consensusKey, power }) =>
      encodeMessage(SimpleValidator, { pubKey: { ed25519: consensusKey }, votingPower: power }),
    ),
  )
}
