import type { Trusted } from '../../ledger/consensus/verifier.ts'
import type { Parts } from '../parts.ts'
import type { OwnLedger } from '../renewal/own-ledger.ts'
import { assertFollowing, notSynced } from '../sync/readiness.ts'
import { formatInvite, inviteCode, MAX_INVITE_PROVIDERS } from './invite.ts'
import { addressesToPassOn } from './passing-on.ts'

type InvitingParts = Pick<Parts, 'env' | 'origin' | 'chain' | 'providers' | 'alarms' | 'rules'>

interface InviteRequest {
  /** These come first, then the providers that answer. */
  urls: string[]
  fits(url: string): boolean
  /** This home's full node, if the network's engine is the embedded one. */
  embeddedLedger: OwnLedger | undefined
}

/** The computer that makes the blocks can always invite, to its own ledger if need be. */
function headerToInviteTo(
  parts: InvitingParts,
  ledger: OwnLedger | undefined,
): Pick<Trusted, 'height' | 'hash'> {
  try {
    assertFollowing(parts)
    return parts.chain.trusted
  } catch (error) {
    if (!ledger || !parts.providers.hasOwn) throw error
    return { height: ledger.height(), hash: ledger.hashAt(ledger.height()) }
  }
}

export function makeInvite(parts: InvitingParts, { urls, fits, embeddedLedger }: InviteRequest) {
  const { height, hash: headerHash } = headerToInviteTo(parts, embeddedLedger)
  if (!headerHash) throw notSynced()
  const { chainId, genesisHash } = parts.origin
  const all = addressesToPassOn(parts.providers, urls, parts.env.now())
  const providers = all.filter(fits).slice(0, MAX_INVITE_PROVIDERS)
  const invite = { chainId, genesisHash, height, headerHash, providers }
  return { link: formatInvite(invite), code: inviteCode(invite) }
}
