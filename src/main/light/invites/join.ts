import { hasCode, SottoError } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader } from '../../ledger/consensus/header.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { hasExpired, type Trusted, trustIn, type Verified } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { LightEnvironment } from '../environment.ts'
import { verifyUpTo } from '../headers/bisection.ts'
import { type NetworkClock, type Origin, originOf } from '../origin.ts'
import { describePeriod } from '../period.ts'
import type { Gateway } from '../providers/gateway.ts'
import { newRecord } from '../providers/peer.ts'
import { laterFormat, offence, ProviderError } from '../providers/provider-error.ts'
import { Providers } from '../providers/providers.ts'
import { agreeUnderSameSigners, askEveryone, whatIsTrusted } from '../renewal/agreement.ts'
import { SyncError } from '../sync/sync-error.ts'
import { type Invite, inviteCode, parseInvite } from './invite.ts'

export interface CheckedInvite {
  genesis: Uint8Array
  /**
   * The invite's header or, for an old invite, the newest. The headers that led to it are not kept, since no
   * trusting period covered them.
   */
  block: Verified<LightBlock>
  preview: { id: string; name: string; ticker: string; code: string; providers: string[]; trusting?: string }
}

const refusal = (code: string, message: string) => new SottoError(code, message, { field: 'link' })

async function fetchOrigin(invite: Invite, gateway: Gateway, env: LightEnvironment): Promise<Origin> {
  const { genesis } = await gateway.ask('ledger_genesis', {})
  let origin: Origin | undefined
  try {
    origin = originOf(genesis)
  } catch {
    throw laterFormat('gave a genesis of another form')
  }
  if (!sameBytes(origin.genesisHash, invite.genesisHash) || origin.chainId !== invite.chainId) {
    throw offence('gave another genesis than the one that the invite names')
  }
  await env.run('checkInvitedGenesis', origin.genesis)
  return origin
}

/** Follows signatures to the invite's header, from the last header trusted or else from the genesis. */
async function fetchAnchor(
  invite: Invite,
  gateway: Gateway,
  origin: Origin,
  from: Trusted,
  now: () => number,
) {
  const block = await gateway.lightBlock(invite.height)
  if (!sameBytes(hashHeader(block.header), invite.headerHash)) {
    throw offence(`has another block ${invite.height} than the one that the invite names`)
  }
  const clock = () => ({ ...origin.clockAt(now()), trustingPeriod: null })
  return (await verifyUpTo(block, from, gateway, clock)).at(-1)!
}

const inviteExpired = (advice: string) =>
  refusal(
    'invite_expired',
    `This invite is older than the network's trusting period, or this computer's clock is ahead. ${advice}`,
  )

/** The newest header that follows an old invite's under the same signers, and what it means to trust it. */
async function carryOnFrom(
  block: Verified<LightBlock>,
  trusted: Trusted,
  providers: Providers,
  clock: () => NetworkClock,
) {
  const context = { trusted, providers, clock }
  try {
    const newest = (await agreeUnderSameSigners(context, await askEveryone(providers)))?.block ?? block
    const ageOf = ({ header }: LightBlock) => describePeriod(toMilliseconds(clock().now - header.time))
    const statement = hasExpired(newest.header, clock())
      ? `The network has made no block for ${ageOf(newest)}, so no payment can confirm yet. To carry on is to trust that its providers are not showing you a false history.`
      : whatIsTrusted(trusted)
    return { block: newest, trusting: `This invite is ${ageOf(block)} old. ${statement}` }
  } catch (error) {
    if (!(error instanceof SyncError) || error.code !== 'trust_expired') throw error
    throw inviteExpired(error.message)
  }
}

interface InviteOptions {
  signal?: AbortSignal
  /** The light node of its network, if joined. */
  known?: { genesisHash: Uint8Array; trusted: Trusted; providers: Providers }
  /** The caller shows `preview.trusting` before it joins, or has the user's word already. */
  acceptOld?: boolean
}

/** Checks all that an invite claims, and stores nothing. */
export async function checkInvite(
  link: string,
  env: LightEnvironment,
  { signal, known, acceptOld }: InviteOptions = {},
): Promise<CheckedInvite> {
  const invite = parseInvite(link)
  if (known && !sameBytes(known.genesisHash, invite.genesisHash)) {
    throw refusal(
      'untrusted_invite',
      'This invite bears the id of a network that you know, but another genesis.',
    )
  }
  const banned = known?.providers.list().filter(({ state }) => state === 'banned') ?? []
  const providersAt = (urls: string[]) => {
    const records = urls.map((url) => ({
      ...newRecord(url),
      isBanned: banned.some((ban) => ban.url === url),
    }))
    return new Providers(invite, records, env, { save: () => {}, trigger: () => {} })
  }
  const providers = providersAt(invite.providers)
  let isDisputed = false
  const check = async (gateway: Gateway) => {
    const origin = await fetchOrigin(invite, gateway, env)
    const from = known && known.trusted.height < invite.height ? known.trusted : origin.trust
    const block = await fetchAnchor(invite, gateway, origin, from, env.now).catch((error: unknown) => {
      isDisputed ||= error instanceof ProviderError && error.kind === 'offence'
      throw error
    })
    return { origin, block }
  }
  try {
    const { origin, block } = await unlessAborted(providers.useAny(check), signal)
    const clock = () => origin.clockAt(env.now())
    const { name, ticker } = origin.genesis.charter.parameters
    const preview = {
      id: origin.chainId,
      name,
      ticker,
      code: inviteCode(invite),
      providers: invite.providers,
    }
    const latest = known && known.trusted.time >= block.header.time ? known.trusted : trustIn(block)
    if (!hasExpired(latest, clock())) return { genesis: origin.bytes, block, preview }
    if (!acceptOld) throw inviteExpired('Ask for a fresh one, or add --accept-old to take this one on trust.')
    // The providers that this home knows already get their say too.
    const everyone = providersAt([
      ...invite.providers,
      ...(known?.providers.usable() ?? []).map(({ url }) => url),
    ])
    const old = await unlessAborted(carryOnFrom(block, latest, everyone, clock), signal).finally(() =>
      everyone.close(),
    )
    return { genesis: origin.bytes, block: old.block, preview: { ...preview, trusting: old.trusting } }
  } catch (error) {
    if (!isDisputed || !hasCode(error, 'no_provider')) throw error
    const message = `This invite's header cannot be traced to the network's own validators, so it may be a forgery. Ask a member for a new one. ${error.message}`
    throw refusal('untrusted_invite', message)
  } finally {
    providers.close()
  }
}
