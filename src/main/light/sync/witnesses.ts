import { hasCode } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader, sameHeader } from '../../ledger/consensus/header.ts'
import { totalPower } from '../../ledger/consensus/validator-set.ts'
import { flawOf, hasThirdOf } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { conflictingVotes } from '../../verifier/kinds/double-signing.ts'
import { timingOf } from '../environment.ts'
import { verifyUpTo } from '../headers/bisection.ts'
import type { Chain } from '../headers/chain.ts'
import type { Parts } from '../parts.ts'
import type { Gateway } from '../providers/gateway.ts'
import { offence, ProviderError } from '../providers/provider-error.ts'
import type { Tip } from './tip-poll.ts'

type WitnessParts = Pick<Parts, 'env' | 'origin' | 'chain' | 'providers' | 'alarms'>

/** For a block that `flawOf` has passed. */
export const isByPresentValidators = (chain: Chain, { commit }: LightBlock) =>
  hasThirdOf(chain.trusted.nextValidators, commit) || hasThirdOf(chain.newest?.validators ?? [], commit)

/** Whether validators whom we trust now stand behind the block. A header that no one signed is an offence. */
async function isCredible(
  { chain }: Pick<Parts, 'chain'>,
  block: LightBlock,
  gateway: Gateway,
): Promise<boolean> {
  const { trusted } = chain
  const { height, chainId } = block.header
  if (height > trusted.height)
    return (await verifyUpTo(block, trusted, gateway, () => chain.clock())).length > 0
  const flaw = chainId === trusted.chainId ? flawOf(block) : 'it belongs to another network'
  if (flaw) throw offence(`gave a false header ${height}: ${flaw}`)
  return isByPresentValidators(chain, block)
}

/** The primary's block at a witness's height, if it differs from the witness's and is credible. */
async function primaryVersion(
  parts: WitnessParts,
  primary: Tip,
  witness: Tip,
): Promise<LightBlock | undefined> {
  const { header } = witness.signed
  return parts.providers.use(primary.peer, async (gateway) => {
    const isLevel = header.height === primary.signed.header.height
    const signed = isLevel ? primary.signed : await gateway.signedHeader(header.height)
    if (sameHeader(signed.header, header)) return undefined
    const block = await gateway.withValidators(signed)
    return (await isCredible(parts, block, gateway)) ? block : undefined
  })
}

type Side = [Tip, LightBlock]

const strayHeader = ({ header }: LightBlock) =>
  `gave a header ${header.height} that is not of the verified chain`

/** Halts, and hands each side's chain the votes that it can punish. */
export function raiseFork({ alarms }: Pick<Parts, 'alarms'>, ...sides: [Side, Side]): void {
  alarms.fork(sides[0][1], sides[1][1])
  for (const [{ gateway }, block] of sides) {
    for (const { signer, votes } of conflictingVotes(sides[0][1], sides[1][1])) {
      // CometBFT wants the votes in the order of their block ids.
      const [voteA, voteB] = votes.sort((a, b) => Buffer.compare(a.blockId.hash, b.blockId.hash))
      const powers = { totalPower: totalPower(block.validators), validatorPower: signer.power }
      const evidence = { kind: 'duplicateVote', voteA, voteB, time: block.header.time, ...powers } as const
      gateway.ask('broadcast_evidence', { evidence }).catch(() => {})
    }
  }
}

/**
 * The blocks that lead from the genesis to `block`: none if they are false, and undefined if the provider did not give
 * them in time. A retired key can make that way as long as it likes.
 */
function traceFromGenesis({ env, origin, chain }: WitnessParts, [{ gateway }, block]: Side) {
  const clock = () => ({ ...chain.clock(), trustingPeriod: null })
  const deadline = AbortSignal.timeout(timingOf(env).search)
  const lightBlock = (height?: number) => unlessAborted(gateway.lightBlock(height), deadline)
  return verifyUpTo(block, origin.trust, { lightBlock }, clock).catch((error: unknown) => {
    if (!(error instanceof ProviderError) && !hasCode(error, 'clock_wrong', 'cancelled')) throw error
    return error instanceof ProviderError && error.kind === 'offence' ? [] : undefined
  })
}

/**
 * For a rival block that our validators did not sign. They may have handed over on its chain and carried on along
 * ours, and then the evidence lies at the last block that they signed there. It halts if it finds a second block of
 * that height. The verdict is `unsettled` if that block, or one to compare it with, cannot be had.
 */
async function seekForkBeforeHandOver(parts: WitnessParts, side: Side, tips: Tip[]) {
  const { chain, providers } = parts
  const [tip] = side
  const trace = await traceFromGenesis(parts, side)
  if (!trace) return 'unsettled'
  const theirs = trace.findLast((step) => isByPresentValidators(chain, step))
  if (!theirs) return 'none'
  const { height, chainId } = theirs.header
  if (sameBytes(chain.hashAt(height) ?? new Uint8Array(), hashHeader(theirs.header))) return 'none'
  const ask = ({ peer }: Tip) => providers.tryUse(peer, (gateway) => gateway.lightBlock(height))
  const others = tips.filter((other) => other !== tip)
  const versions = [chain.block(height), ...(await Promise.all(others.map(ask)))]
  const ours = versions.find(
    (block) =>
      block?.header.height === height &&
      block.header.chainId === chainId &&
      !sameHeader(block.header, theirs.header) &&
      !flawOf(block) &&
      isByPresentValidators(chain, block),
  )
  if (!ours) return 'unsettled'
  raiseFork(parts, [tip, ours], [tip, theirs])
  return 'halted'
}

/** Halts, or throws, for a rival block that our validators did not sign. */
export async function refuseStray(parts: WitnessParts, side: Side, tips: Tip[]): Promise<void> {
  const verdict = await seekForkBeforeHandOver(parts, side, tips)
  const stray = strayHeader(side[1])
  if (verdict === 'none') throw offence(stray)
  if (verdict === 'halted') return
  parts.providers.backOff(side[0].peer)
  throw new ProviderError('unavailable', stray)
}

async function compare(parts: WitnessParts, primary: Tip, witness: Tip): Promise<void> {
  const { chain, providers } = parts
  const { header } = witness.signed
  const known = chain.hashAt(header.height)
  if (known && sameBytes(known, hashHeader(header))) return
  const ours = chain.block(header.height) ?? (await primaryVersion(parts, primary, witness))
  if (!ours && !known) return
  await providers.use(witness.peer, async (gateway) => {
    const theirs = await gateway.withValidators(witness.signed)
    const tips = [primary, witness]
    if (!(await isCredible(parts, theirs, gateway))) return refuseStray(parts, [witness, theirs], tips)
    // Only our block's hash is left. The provider did not forge this one, and a later one will give the evidence.
    if (!ours) throw new ProviderError('unavailable', strayHeader(theirs))
    const sides: [Side, Side] = [
      [primary, ours],
      [witness, theirs],
    ]
    // Two blocks with no signer in common would convince no one else.
    for (const side of sides.filter(([, block]) => !isByPresentValidators(chain, block)))
      if ((await seekForkBeforeHandOver(parts, side, tips)) === 'halted') return
    raiseFork(parts, ...sides)
  })
}

/** Compares each provider's newest header with ours, or else the primary's, at that height. A fork halts. */
export async function crossCheck(parts: WitnessParts, primary: Tip, tips: Tip[]): Promise<void> {
  const isChecked = (tip: Tip) =>
    tip !== primary &&
    tip.signed.header.height <= Math.max(primary.signed.header.height, parts.chain.trusted.height)
  await Promise.all(
    tips.filter(isChecked).map((witness) =>
      compare(parts, primary, witness).catch((error: unknown) => {
        if (!(error instanceof ProviderError) && !hasCode(error, 'clock_wrong', 'trust_expired')) throw error
      }),
    ),
  )
  // A primary that has nothing new is only a witness to what we have.
  if (primary.signed.header.height <= parts.chain.trusted.height) await compare(parts, primary, primary)
}
