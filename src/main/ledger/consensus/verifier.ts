// CometBFT's light-client verification. It does no I/O and takes the time as an argument.
import { hexOf, sameBytes } from '../fields.ts'
import { ABSENT, type Commit, FOR_BLOCK, type LightBlock, type SignedHeader, voteAt } from './commit.ts'
import { BLOCK_PROTOCOL, hashHeader } from './header.ts'
import type { Nanoseconds } from './time.ts'
import { hashSigners, type Signer, totalPower } from './validator-set.ts'
import { isSignedBy } from './vote.ts'

declare const verified: unique symbol
/** Only `verifyStep` makes one. */
export type Verified<T> = T & { readonly [verified]: true }

/** What a later header is checked from: a verified header, or a genesis. */
export interface Trusted {
  chainId: string
  height: number
  time: Nanoseconds
  nextValidators: Signer[]
  /** A genesis has none. */
  hash?: Uint8Array
}

export const trustIn = ({
  header,
  nextValidators,
}: Pick<LightBlock, 'header' | 'nextValidators'>): Trusted => ({
  chainId: header.chainId,
  height: header.height,
  time: header.time,
  nextValidators,
  hash: hashHeader(header),
})

export interface Clock {
  now: Nanoseconds
  /** Null only where something other than this trust vouches for the outcome, as an invite does. */
  trustingPeriod: Nanoseconds | null
  drift: Nanoseconds
}

export type Step =
  | { verdict: 'SUCCESS'; block: Verified<LightBlock> }
  | { verdict: 'NOT_ENOUGH_TRUST' }
  /** `expired` and `future` depend on the clock, and are no fault of whoever sent the header. */
  | { verdict: 'INVALID'; cause: 'expired' | 'future' | 'false'; reason: string }

export const hasExpired = (trusted: Pick<Trusted, 'time'>, { now, trustingPeriod }: Clock) =>
  trustingPeriod !== null && trusted.time + trustingPeriod <= now

/** The power of those among `signers` whom the commit lists as voting for its block. */
function listedPower(commit: Commit, signers: Signer[]): bigint {
  const voters = commit.signatures.filter(({ flag }) => flag === FOR_BLOCK)
  return totalPower(signers.filter(({ id }) => voters.some(({ validator }) => sameBytes(validator, id))))
}

/** Whether more than a third of `signers` signed. Holds only for a commit that `flawOf` has passed. */
export const hasThirdOf = (signers: Signer[], commit: Commit) =>
  3n * listedPower(commit, signers) > totalPower(signers)

function flawOfSignatures({ header, commit }: SignedHeader, validators: Signer[]): string | undefined {
  if (commit.signatures.length !== validators.length) return 'its commit does not list each validator once'
  if (new Set(validators.map(({ id }) => hexOf(id))).size < validators.length) {
    return 'its validator set repeats a validator'
  }
  const present = [...commit.signatures.keys()].filter((i) => commit.signatures[i]!.flag !== ABSENT)
  if (present.some((i) => !sameBytes(commit.signatures[i]!.validator, validators[i]!.id))) {
    return 'its commit holds a vote from outside its validator set'
  }
  if (3n * listedPower(commit, validators) <= 2n * totalPower(validators)) {
    return 'no more than two thirds of the voting power signed it'
  }
  const isForged = (i: number) => !isSignedBy(validators[i]!.consensusKey, header.chainId, voteAt(commit, i))
  return present.some(isForged) ? 'one of its signatures is false' : undefined
}

function flawOfBallot({ header, commit }: SignedHeader, hash: Uint8Array): string | undefined {
  if (header.version.block !== BLOCK_PROTOCOL) return 'it has an unknown block format'
  if (header.height < 1 || commit.height !== header.height) return 'its commit is for another height'
  return sameBytes(commit.blockId.hash, hash) ? undefined : 'its commit is for another block'
}

/** `flawOf`, for a caller that has worked out the header's hash and has checked the two sets that it names. */
export const flawOfCommit = (signed: SignedHeader, hash: Uint8Array, validators: Signer[]) =>
  flawOfBallot(signed, hash) ?? flawOfSignatures(signed, validators)

/** Why the header is not signed by more than two thirds of the validators that it names, if it is not. */
export function flawOf(block: LightBlock): string | undefined {
  const { header, validators, nextValidators } = block
  const flaw = flawOfBallot(block, hashHeader(header))
  if (flaw) return flaw
  if (!sameBytes(hashSigners(validators), header.validatorsHash))
    return 'it names other validators than those given'
  if (!sameBytes(hashSigners(nextValidators), header.nextValidatorsHash)) {
    return 'it names other next validators than those given'
  }
  return flawOfSignatures(block, validators)
}

function flawOfSuccession(trusted: Trusted, { header }: LightBlock): string | undefined {
  if (header.chainId !== trusted.chainId) return 'it belongs to another network'
  if (header.height <= trusted.height) return 'it is no higher than the trusted header'
  // A chain's first block bears the time of its genesis.
  if (trusted.hash ? header.time <= trusted.time : header.time < trusted.time) {
    return 'it is no later than the trusted header'
  }

  const isAdjacent = header.height === trusted.height + 1
  if (isAdjacent && !sameBytes(header.validatorsHash, hashSigners(trusted.nextValidators))) {
    return 'its validators are not those that the trusted header names'
  }
  return undefined
}

/** Checks `block` from `trusted` in one step, at a trust level of one third. */
export function verifyStep(trusted: Trusted, block: LightBlock, clock: Clock): Step {
  if (hasExpired(trusted, clock)) {
    return { verdict: 'INVALID', cause: 'expired', reason: 'the trusted header is past the trusting period' }
  }
  const flaw = flawOfSuccession(trusted, block) ?? flawOf(block)
  if (flaw) return { verdict: 'INVALID', cause: 'false', reason: flaw }
  if (!hasThirdOf(trusted.nextValidators, block.commit)) return { verdict: 'NOT_ENOUGH_TRUST' }
  // Last, so that only trusted validators can put this computer's clock in doubt.
  if (block.header.time >= clock.now + clock.drift) {
    return { verdict: 'INVALID', cause: 'future', reason: 'its time is in the future' }
  }
  return { verdict: 'SUCCESS', block: block as Verified<LightBlock> }
}
