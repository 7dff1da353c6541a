import { base32crockford, base64urlnopad } from '@scure/base'
import * as P from 'micro-packed'
import { isDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { INVITE_PREFIX, INVITE_VERSIONS, inviteReadings } from '../../../shared/invite-link.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { Bytes32, Height, list, sameBytes, Text } from '../../ledger/fields.ts'
import { providerUrl } from '../providers/address.ts'

export const MAX_INVITE_PROVIDERS = 6
const CHECKSUM_BYTES = 4
/** 80 bits, since a forger may try invites at leisure until one has the same code. */
const CODE_BYTES = 10

const anchor = { chainId: Text, genesisHash: Bytes32, height: Height, headerHash: Bytes32 }
const Invite = P.struct({ ...anchor, providers: list(Text, MAX_INVITE_PROVIDERS) })
export type Invite = P.UnwrapCoder<typeof Invite>

const versionOf = ({ providers }: Invite) =>
  providers.some(isDhtAddress) ? INVITE_VERSIONS.withDht : INVITE_VERSIONS.direct

const checksumOf = (bytes: Uint8Array) => sha256(bytes).subarray(0, CHECKSUM_BYTES)

export function formatInvite(invite: Invite): string {
  const body = P.utils.concatBytes(Uint8Array.of(versionOf(invite)), Invite.encode(invite))
  return INVITE_PREFIX + base64urlnopad.encode(P.utils.concatBytes(body, checksumOf(body)))
}

/** Covers the genesis and the header. The providers are left out, since nothing rests on their word. */
export function inviteCode(invite: Invite): string {
  const digest = sha256(new TextEncoder().encode('sotto/invite-code/v1'), P.struct(anchor).encode(invite))
  return base32crockford.encode(digest.subarray(0, CODE_BYTES)).match(/.{4}/g)!.join('-')
}

function refuse(message: string): never {
  throw new SottoError('invalid_invite', message, { field: 'link' })
}

function bodyOf(encoded: string): Uint8Array | undefined {
  const bytes = Buffer.from(encoded, 'base64url')
  const body = new Uint8Array(bytes.subarray(0, -CHECKSUM_BYTES))
  return sameBytes(checksumOf(body), bytes.subarray(-CHECKSUM_BYTES)) ? body : undefined
}

/** The link may be wrapped over lines, or stand within a sentence. */
export function parseInvite(text: string): Invite {
  const readings = inviteReadings(text)
  if (readings.length === 0) refuse(`This is not an invite. An invite begins with ${INVITE_PREFIX}`)
  const body =
    readings.map(bodyOf).find(Boolean) ??
    refuse('This invite is cut short or altered. Copy the whole link again.')
  if (!Object.values(INVITE_VERSIONS).includes(body[0]!))
    refuse('This invite needs a newer release of Sotto.')
  try {
    const invite = Invite.decode(body.subarray(1))
    if (versionOf(invite) !== body[0]) throw new Error('Not the version of its addresses')
    return { ...invite, providers: [...new Set(invite.providers.map(providerUrl))] }
  } catch {
    return refuse('This invite is malformed. Ask for a new one.')
  }
}
