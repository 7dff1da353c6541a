import { hasCode } from '../../../shared/errors.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader, sameHeader } from '../../ledger/consensus/header.ts'
import { totalPower } from '../../ledger/consensus/validator-set.ts'
import { flawOf, hasThirdOf } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { conflictingVotes } from '../../verifier/kinds/double-signing.ts'
import { verifyUpTo } from '../headers/bisection.ts'
import type { Chain } from '../headers/chain.ts'
import type { Parts } from '../parts.ts'
import type { Gateway } from '../providers/gateway.ts'
import { offence, ProviderError } from '../providers/provider-error.ts'
import type { Tip } from './tip-poll.ts'

type WitnessParts = Pick<Parts, 'chain' | 'providers' | 'alarms'>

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

async function compare(parts: WitnessParts, primary: Tip, witness: Tip): Promise<void> {
  const { chain, providers } = parts
  const { header } = witness.signed
  const known = chain.hashAt(header.height)
  if (known && sameBytes(known, hashHeader(header))) return
  const ours = chain.block(header.height) ?? (await primaryVersion(parts, primary, witness))
  if (!ours && !known) return
  await providers.use(witness.peer, async (gateway) => {
    const theirs = await gateway.withValidators(witness.signed)
    const stray = `gave a header ${header.height} that is not of the verified chain`
    if (!(await isCredible(parts, theirs, gateway))) throw offence(stray)
    // Only our block's hash is left. The provider did not forge this one, and a later one will give the evidence.
    if (!ours) throw new ProviderError('unavailable', stray)
    raiseFork(parts, [primary, ours], [witness, theirs])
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
