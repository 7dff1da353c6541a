// A gateway's signed word on where it is reached. It is no part of consensus; docs/announcements.md has the format.
import { ed25519 } from '@noble/curves/ed25519.js'
import * as P from 'micro-packed'
import { SottoError } from '../../shared/errors.ts'
import { hash } from '../crypto/hash.ts'
import { isSignedByConsensusKey as isSignedBy } from './consensus-key.ts'
import { Bytes32, list, optional, sameBytes, Text, Time } from './fields.ts'

const VERSION = 1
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
  /** The consensus key of a validator of the genesis, who signs too. No stranger can mint one. */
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
}

const digestOf = (signed: Terms) => hash('announcement', Terms.encode(signed))

function refuse(
  kind: 'invalid' | 'later' | 'foreign' | 'stale' | 'future' | 'forged',
  problem: string,
): never {
  throw new SottoError(`${kind}_announcement`, `This announcement ${problem}.`)
}

/** Both secrets are Ed25519 seeds. */
export function signAnnouncement(
  { chainId, addresses, time }: Pick<Terms, 'chainId' | 'addresses' | 'time'>,
  secrets: { gateway: Uint8Array; founder?: Uint8Array },
): Announcement {
  const key = ed25519.getPublicKey(secrets.gateway)
  const founder = secrets.founder && ed25519.getPublicKey(secrets.founder)
  const said = {
    version: VERSION,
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
    endorsement: secrets.founder && ed25519.sign(digestOf(said), secrets.founder),
  }
  return { ...signed, bytes: Signed.encode(signed) }
}

/** Nothing in the result is checked yet. */
export function decodeAnnouncement(bytes: Uint8Array): Announcement {
  if (bytes[0]! > VERSION) refuse('later', 'needs a newer release of Sotto')
  try {
    if (bytes[0] === VERSION) return { ...Signed.decode(bytes), bytes }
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
  if (!founder && !endorsement) return
  const isFounder = founder && audience.founders.some((known) => sameBytes(known, founder))
  if (!isFounder || !endorsement || !isSignedBy(founder, digest, endorsement)) {
    refuse('forged', "claims to be a founder's, but no founder has signed it")
  }
}
