// What the providers jointly show of the chain above a header that is too old to vouch for anything.
import { formatCount } from '../../../shared/amount.ts'
import { FOR_BLOCK, type LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader, sameHeader } from '../../ledger/consensus/header.ts'
import { findSigner, type Signer, totalPower } from '../../ledger/consensus/validator-set.ts'
import { flawOf, hasThirdOf, type Trusted, type Verified } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { verifyUpTo } from '../headers/bisection.ts'
import type { NetworkClock } from '../origin.ts'
import type { Gateway } from '../providers/gateway.ts'
import type { Peer } from '../providers/peer.ts'
import { offence } from '../providers/provider-error.ts'
import type { Providers } from '../providers/providers.ts'
import { outage } from '../sync/outage.ts'
import { SyncError } from '../sync/sync-error.ts'
import type { Tip } from '../sync/tip-poll.ts'

export interface TrustContext {
  trusted: Trusted
  providers: Providers
  clock(): NetworkClock
}

export type Answer = Pick<Tip, 'peer' | 'signed'>

/** A provider's newest header, to which signatures lead from the trusted one. */
export interface Claim {
  peer: Peer
  block: Verified<LightBlock>
}

const ASK_FOR_INVITE = 'Ask a member for a fresh invite, and compare its code with them.'

const disputed = (how: string) =>
  new SyncError('disputed', 'trust_expired', `${how} Sotto cannot tell which is right. ${ASK_FOR_INVITE}`)

export function whatIsTrusted({ nextValidators }: Trusted): string {
  return nextValidators.length === 1
    ? 'The same signer still signs the blocks, and no provider disagrees. To carry on is to trust that this signer still runs the network, and is not showing you a false history.'
    : `The same ${nextValidators.length} validators still sign the blocks, and no provider disagrees. To carry on is to trust that they still run the network, and are not showing you a false history.`
}

/** Unlike a round, this leaves nobody out and waits for the slowest. */
export async function askEveryone(providers: Providers): Promise<Answer[]> {
  const ask = (peer: Peer) =>
    providers.tryUse(peer, async (gateway) => ({ peer, signed: await gateway.signedHeader() }))
  return (await Promise.all(providers.usable().map(ask))).filter((answer) => answer !== undefined)
}

/** Follows signatures as if trust did not age. That refuses a stranger's header, but not a former validator's. */
export async function trace({ trusted, clock }: TrustContext, block: LightBlock, gateway: Gateway) {
  return (await verifyUpTo(block, trusted, gateway, () => ({ ...clock(), trustingPeriod: null }))).at(-1)!
}

/** Whether a header at or below the trusted one belongs to another history that the same validators signed. */
function contradicts(trusted: Trusted, block: LightBlock): boolean {
  const { header, commit } = block
  const isOurs = trusted.hash !== undefined && sameBytes(hashHeader(header), trusted.hash)
  if (isOurs || (header.height < trusted.height && header.time < trusted.time)) return false
  if (header.chainId === trusted.chainId && !flawOf(block) && hasThirdOf(trusted.nextValidators, commit))
    return true
  throw offence(`gave a header ${header.height} that is not of the verified chain`)
}

async function claimOf(
  context: TrustContext,
  { peer, signed }: Answer,
  gateway: Gateway,
): Promise<Claim | 'behind'> {
  const { trusted } = context
  const newest = await gateway.withValidators(signed)
  const isAhead = newest.header.height > trusted.height
  const old = isAhead ? trusted.hash && (await gateway.lightBlock(trusted.height)) : newest
  if (old && contradicts(trusted, old)) {
    const height = formatCount(trusted.height)
    throw disputed(`${peer.url} shows a signed history without the block ${height} that was trusted before.`)
  }
  return isAhead ? { peer, block: await trace(context, newest, gateway) } : 'behind'
}

/** The claims above the trusted header, highest first. */
export async function claimsOf(context: TrustContext, answers: Answer[]): Promise<Claim[]> {
  const { providers } = context
  const heard = await Promise.all(
    answers.map((answer) => providers.tryUse(answer.peer, (gateway) => claimOf(context, answer, gateway))),
  )
  if (!heard.some(Boolean)) throw outage(providers, 'trust_expired')
  const claims = heard.filter((claim) => typeof claim === 'object')
  return claims.sort((a, b) => b.block.header.height - a.block.header.height)
}

/** The highest claim, once its provider has shown every other as part of its own chain. */
export async function agree(context: TrustContext, [top, ...others]: Claim[]): Promise<Claim | undefined> {
  if (!top) return undefined
  const agreed = await context.providers.tryUse(top.peer, async (gateway) => {
    for (const { peer, block } of others) {
      const { height } = block.header
      const own = height === top.block.header.height ? top.block : await gateway.lightBlock(height)
      if (sameHeader(own.header, block.header)) continue
      await trace(context, own, gateway)
      throw disputed(
        `${top.peer.url} and ${peer.url} show different signed blocks at height ${formatCount(height)}.`,
      )
    }
    return top
  })
  return agreed ?? agree(context, others)
}

const haveSameKeys = (a: Signer[], b: Signer[]) =>
  a.length === b.length && a.every(({ id }) => findSigner(b, id))

/** Rewards shift the weights, and a forger would choose them, so the votes are weighed as they were trusted. */
export function assertSameSigners({ nextValidators: known }: Trusted, block: Verified<LightBlock>): void {
  const votes = block.commit.signatures.filter(({ flag }) => flag === FOR_BLOCK)
  const voters = known.filter(({ id }) => votes.some(({ validator }) => sameBytes(validator, id)))
  const isSame = haveSameKeys(known, block.validators) && haveSameKeys(known, block.nextValidators)
  if (isSame && 3n * totalPower(voters) > 2n * totalPower(known)) return
  const message = `The network's validators have changed, and after so long Sotto cannot tell the real ones from former ones. ${ASK_FOR_INVITE}`
  throw new SyncError('validatorsChanged', 'trust_expired', message)
}

/** Undefined if no provider has anything above the trusted header. */
export async function agreeUnderSameSigners(
  context: TrustContext,
  answers: Answer[],
): Promise<Claim | undefined> {
  const claims = await claimsOf(context, answers)
  const top = await agree(context, claims)
  for (const { block } of claims) assertSameSigners(context.trusted, block)
  return top
}
