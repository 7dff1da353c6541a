// Proposals as the API shows them. None of it depends on a wallet.
import { setImmediate } from 'node:timers/promises'
import { formatAmount, percentOf } from '../../../../shared/amount.ts'
import type { Proposal as ProposalView } from '../../../../shared/api/staking.ts'
import { isoTime } from '../../../../shared/time.ts'
import { supportOf } from '../../../ledger/features/governance/proposals.ts'
import type { Proposal } from '../../../ledger/features/governance/records.ts'
import { hexOf } from '../../../ledger/fields.ts'
import { BASIS_POINTS } from '../../../ledger/limits.ts'
import { decodeEntry } from '../../../ledger/stream.ts'
import type { LightNode } from '../../../light/light-node.ts'

const SLICE = 500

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
