// A gateway's signed word on where it is reached. It is no part of consensus; docs/announcements.md has the format.
import { ed25519 } from '@noble/curves/ed25519.js'
import * as P from 'micro-packed'
import { SottoError } from '../../shared/errors.ts'
import { hash } from '../crypto/hash.ts'
import { isSignedByConsensusKey as isSignedBy } from './consensus-key.ts'
import { Bytes32, list, optional, sameBytes, Text, Time } from './fields.ts'

/** The second is for a gateway whose consensus key is not of the genesis. Its layout is the first's. */
const VERSIONS = { usual: 1, successor: 2 }
const MINUTE = 60_000
export const MAX_ANNOUNCED_ADDRESSES = 6
export const MAX_ANNOUNCEMENT_BYTES = 2048
export const MAX_ANNOUNCEMENTS = 64
/** No announcement holds for longer. */
export const ANNOUNCEMENT_LIFETIME = 7 * 24 * 60 * MINUTE
/** How far ahead of its reader's clock one may be dated. */
export const ANNOUNCEMENT_DRIFT = 10 * MINUTE

const terms = {
  version: P.U8,
  chainId: Text,
  key: Bytes32,
  /** A consensus key, which signs too. In version 1 it is of the genesis; in version 2 it may be anyone's. */
  founder: optional(Bytes32),
  time: Time,
  expiry: Time,
  addresses: list(Text, MAX_ANNOUNCED_ADDRESSES),
}
const Terms = P.struct(terms)
type Terms = P.UnwrapCoder<typeof Terms>
const Signed = P.struct({ ...terms, signature: P.bytes(64), endorsement: optional(P.bytes(64)) })

export type Announcement = P.UnwrapCoder<typeof Signed> & { bytes: Uint8Array }

/** The network that announcements are read for. */
export interface Audience {
  chainId: string
  /** The consensus keys of its genesis. */
  founders: Uint8Array[]
  /** The consensus key of its only signer, as far as the reader has verified. */
  signer?(): Uint8Array | undefined
}

export const isFounder = ({ founders }: Audience, key: Uint8Array) =>
  founders.some((known) => sameBytes(known, key))

/** Whether a founder or the present signer stands behind a checked announcement. No stranger can mint one. */
export function isEndorsed(audience: Audience, { founder }: Pick<Announcement, 'founder'>): boolean {
  const signer = audience.signer?.()
  return !!founder && (isFounder(audience, founder) || (!!signer && sameBytes(signer, founder)))
}

const digestOf = (signed: Terms) => hash('announcement', Terms.encode(signed))

function refuse(
  kind: 'invalid' | 'later' | 'foreign' | 'stale' | 'future' | 'forged',
  problem: string,
): never {
  throw new SottoError(`${kind}_announcement`, `This announcement ${problem}.`)
}

/** The secrets are Ed25519 seeds. `successor` is the consensus key of a signer that is no founder. */
export function signAnnouncement(
  { chainId, addresses, time }: Pick<Terms, 'chainId' | 'addresses' | 'time'>,
  secrets: { gateway: Uint8Array; founder?: Uint8Array; successor?: Uint8Array },
): Announcement {
  const key = ed25519.getPublicKey(secrets.gateway)
  const endorser = secrets.successor ?? secrets.founder
  const founder = endorser && ed25519.getPublicKey(endorser)
  const said = {
    version: secrets.successor ? VERSIONS.successor : VERSIONS.usual,
    chainId,
    key,
    founder,
    time,
    expiry: time + ANNOUNCEMENT_LIFETIME,
    addresses,
  }
  const signed = {
    ...said,
    signature: ed25519.sign(digestOf(said), secrets.gateway),
    endorsement: endorser && ed25519.sign(digestOf(said), endorser),
  }
  return { ...signed, bytes: Signed.encode(signed) }
}

/** Nothing in the result is checked yet. */
export function decodeAnnouncement(bytes: Uint8Array): Announcement {
  if (bytes[0]! > VERSIONS.successor) refuse('later', 'needs a newer release of Sotto')
  try {
    if (bytes[0]! >= VERSIONS.usual) return { ...Signed.decode(bytes), bytes }
  } catch {
    // Refused below.
  }
  return refuse('invalid', 'is malformed')
}

/** The costly check comes last. */
export function checkAnnouncement(announcement: Announcement, audience: Audience, now: number): void {
  const { chainId, key, founder, time, expiry, signature, endorsement } = announcement
  if (chainId !== audience.chainId) refuse('foreign', 'is for another network')
  if (expiry <= time || expiry - time > ANNOUNCEMENT_LIFETIME) {
    refuse('invalid', 'must expire within seven days of its date')
  }
  if (time > now + ANNOUNCEMENT_DRIFT) refuse('future', 'is dated in the future. Check both clocks')
  if (expiry <= now) refuse('stale', 'has expired')
  const digest = digestOf(announcement)
  if (!isSignedBy(key, digest, signature)) refuse('forged', 'is not signed by the key that it names')
  const isSuccessors = announcement.version === VERSIONS.successor
  if (!founder && !endorsement && !isSuccessors) return
  // A reader may not have seen the signing move yet, so an unknown key is no forgery. It only earns no rank.
  const mayEndorse = founder && (isSuccessors || isFounder(audience, founder))
  if (!mayEndorse || !endorsement || !isSignedBy(founder, digest, endorsement)) {
    refuse('forged', "claims to be a founder's, but no founder has signed it")
  }
}
