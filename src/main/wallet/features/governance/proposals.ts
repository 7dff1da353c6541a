// Proposals as the API shows them. None of it depends on a wallet.
import { setImmediate } from 'node:timers/promises'
import { formatAmount, percentOf } from '../../../../shared/amount.ts'
import type { Proposal as ProposalView } from '../../../../shared/api/governance.ts'
import { isoTime } from '../../../../shared/time.ts'
import type { Proposal } from '../../../ledger/features/governance/records.ts'
import { hexOf } from '../../../ledger/fields.ts'
import { decodeEntry } from '../../../ledger/stream.ts'
import type { LightNode } from '../../../light/light-node.ts'
import { powerShare } from '../../../light/sync/rules-status.ts'

const SLICE = 500

/** Newest first. Support is counted by today's voting power. */
export async function proposalRows(light: LightNode): Promise<ProposalView[]> {
  const state = light.state()
  const { parameters, proposals } = state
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
      const { id, proposer, changes, voters, objectors, status, effectiveAt } = proposal
      return {
        id: String(id),
        proposer: hexOf(proposer),
        change: {
          minimumFeeRate: coins(changes.minimumFeeRate),
          minimumStake: coins(changes.minimumStake),
          setSize: changes.setSize,
          issuance: changes.issuanceRate === undefined ? undefined : percentOf(changes.issuanceRate),
          rulesVersion: changes.rulesVersion,
        },
        support: powerShare(state, voters),
        voters: voters.map(hexOf),
        objectors: objectors.map(hexOf),
        objection: powerShare(state, objectors),
        status,
        effectiveAt: effectiveAt === undefined || status === 'calledOff' ? null : isoTime(effectiveAt),
      }
    })
}
