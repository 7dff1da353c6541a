import * as P from 'micro-packed'
import { SottoError } from '../../../shared/errors.ts'
import { hash } from '../../crypto/hash.ts'
import { validatorIdOf } from '../consensus-key.ts'
import { Amount, Bytes32, hexOf, list, oneOf, Time } from '../fields.ts'
import { MAX_GENESIS_ALLOCATIONS, MAX_SET_SIZE } from '../limits.ts'
import { Parameters } from '../parameters.ts'
import type { Member } from '../records.ts'
import { membersOf } from '../validator-sets.ts'
import { FounderRequest } from './request.ts'

/** All of a genesis but its notes, which depend on the chain id that this gives. */
export const Charter = P.struct({
  rulesVersion: P.U16BE,
  /** Random, so that no two networks share an id. */
  nonce: Bytes32,
  time: Time,
  engine: oneOf('embedded', 'cometbft'),
  parameters: Parameters,
  /** What the allocations hold together. The validators' stakes come on top. */
  supply: Amount,
  validators: list(P.struct({ request: FounderRequest, stake: Amount }), MAX_SET_SIZE),
})
export type Charter = P.UnwrapCoder<typeof Charter>

export const Genesis = P.struct({
  charter: Charter,
  /** Proven transactions, each with an `allocate` action that bears its index. */
  allocations: list(P.bytes(P.U16BE), MAX_GENESIS_ALLOCATIONS),
})
export type Genesis = P.UnwrapCoder<typeof Genesis>

/** The name's letters and 128 bits of the charter's hash: within the 50 characters that CometBFT allows. */
export function chainIdOf(charter: Charter): string {
  const words = charter.parameters.name.match(/[A-Za-z0-9]+/g) ?? ['sotto']
  const slug = words.join('').slice(0, 12).toLowerCase()
  return `${slug}-${hexOf(hash('charter', Charter.encode(charter)).subarray(0, 16))}`
}

export const encodeGenesis = (genesis: Genesis): Uint8Array => Genesis.encode(genesis)

/** The fingerprint that an invite carries and that founders compare. */
export const genesisHash = (genesis: Genesis): Uint8Array => hash('genesis', encodeGenesis(genesis))

/** Only reads it: `checkGenesis` says whether it is sound. */
export function decodeGenesis(bytes: Uint8Array): Genesis {
  try {
    return Genesis.decode(new Uint8Array(bytes))
  } catch (cause) {
    throw new SottoError('unreadable_genesis', 'This is not a genesis, or a newer Sotto made it.', { cause })
  }
}

export function invalidGenesis(reason: string): never {
  throw new SottoError('invalid_genesis', `This genesis is not valid: ${reason}.`)
}

/** The set that signs the first block, in CometBFT's order. */
export function genesisValidators({ validators }: Charter): Member[] {
  return membersOf(
    validators.map(({ request: { consensusKey }, stake }) => ({
      id: validatorIdOf(consensusKey),
      consensusKey,
      stake,
    })),
  )
}
