// Validators and proposals as the API shows them. None of it depends on a wallet.
import { setImmediate } from 'node:timers/promises'
import { formatAmount, percentOf } from '../../../../shared/amount.ts'
import type { Proposal as ProposalView, Validator as ValidatorRow } from '../../../../shared/api/staking.ts'
import { isoTime } from '../../../../shared/time.ts'
import { hexOf } from '../../../ledger/fields.ts'
import { BASIS_POINTS } from '../../../ledger/limits.ts'
import { listValidators, viewValidator } from '../../../ledger/overview.ts'
import type { Proposal, Validator } from '../../../ledger/records.ts'
import { supportOf } from '../../../ledger/staking/proposals.ts'
import { isSingleSigner } from '../../../ledger/staking/validators.ts'
import { decodeEntry } from '../../../ledger/stream.ts'
import type { LightNode } from '../../../light/light-node.ts'
import type { Stakes } from '../staking/stakes.ts'

const SLICE = 500
const MAX_SLASHED_LISTED = 100

const seconds = (period: number) => Math.ceil(period / 1000)

export function stakingInfo(light: LightNode) {
  const { parameters, supply, reader } = light.state()
  const coins = (units: bigint) => formatAmount(units, parameters.decimals)
  return {
    minimumStake: coins(parameters.minimumStake),
    minimumFeeRate: coins(parameters.minimumFeeRate),
    totalStake: coins(supply.staked),
    setSize: parameters.setSize,
    epochSeconds: seconds(parameters.epochPeriod),
    unbondingSeconds: seconds(parameters.unbondingPeriod),
    issuance: percentOf(parameters.issuanceRate),
    slash: percentOf(parameters.slashRate),
    singleSigner: isSingleSigner(reader),
  }
}

const riseOf = ({ commissionRise: rise }: Validator) =>
  rise ? { to: percentOf(rise.to), effectiveAt: isoTime(rise.effectiveAt) } : null

/** The slashed stay listed, so that members learn of them. The retired stay only for a wallet that stakes with them. */
export function validatorRows(light: LightNode, stakes?: Stakes): ValidatorRow[] {
  const { reader, parameters } = light.state()
  const views = new Map(listValidators(reader).map((view) => [hexOf(view.validator.id), view]))
  const stakedWith = stakes?.open().map(({ validator }) => validator) ?? []
  for (const validator of [...light.stream.slashedValidators(MAX_SLASHED_LISTED), ...stakedWith]) {
    if (!views.has(hexOf(validator.id))) views.set(hexOf(validator.id), viewValidator(reader, validator))
  }
  return [...views].map(([id, { validator, status, requiredOwnStake, share, uptime, yearlyReturn }]) => ({
    id,
    name: validator.name,
    status,
    stake: formatAmount(validator.pool.stake, parameters.decimals),
    share: percentOf(share),
    commission: percentOf(validator.commission),
    commissionRise: riseOf(validator),
    minimumOwnStake: formatAmount(requiredOwnStake, parameters.decimals),
    uptime: uptime === undefined ? null : percentOf(uptime),
    yearlyReturn: yearlyReturn === undefined ? null : percentOf(yearlyReturn),
    own: stakes?.find(hexOf(validator.operator)) !== undefined,
  }))
}

/** Newest first. Support is counted by today's voting power. */
export async function proposalRows(light: LightNode): Promise<ProposalView[]> {
  const { reader, parameters, proposals } = light.state()
  const latest = new Map<number, Proposal>()
  // The state holds the live ones. Those that are settled are in the stream alone.
  for (let next = 0; proposals.live.length < proposals.nextId - 1; await setImmediate()) {
    const entries = light.stream.publicEntries(next, SLICE)
    if (entries.length === 0) break
    for (const { body } of entries.map(({ bytes }) => decodeEntry(bytes))) {
      if (body.kind === 'proposal') latest.set(body.proposal.id, body.proposal)
    }
    next = entries.at(-1)!.index + 1
  }
  for (const proposal of proposals.live) latest.set(proposal.id, proposal)
  const coins = (units: bigint | undefined) =>
    units === undefined ? undefined : formatAmount(units, parameters.decimals)
  return [...latest.values()]
    .sort((a, b) => b.id - a.id)
    .map((proposal) => {
      const { id, proposer, changes, voters, status, effectiveAt } = proposal
      const { inFavour, total } = supportOf(reader, proposal)
      return {
        id: String(id),
        proposer: hexOf(proposer),
        change: {
          minimumFeeRate: coins(changes.minimumFeeRate),
          minimumStake: coins(changes.minimumStake),
          setSize: changes.setSize,
          rulesVersion: changes.rulesVersion,
        },
        support: percentOf(Number((inFavour * BigInt(BASIS_POINTS)) / total)),
        voters: voters.map(hexOf),
        status,
        effectiveAt: effectiveAt === undefined ? null : isoTime(effectiveAt),
      }
    })
}
