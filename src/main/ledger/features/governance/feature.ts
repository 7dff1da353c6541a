import type { Feature } from '../../feature.ts'
import { write } from '../../records.ts'
import { propose, vote } from './actions.ts'
import { settleProposals } from './proposals.ts'
import { governanceSlots, proposalEvent } from './records.ts'

export const governance = {
  actions: [propose, vote],
  events: [proposalEvent],
  overviewKeys: [governanceSlots.proposals.key],
  start: ({ state }) => write(state, governanceSlots.proposals, { nextId: 1, live: [] }),
  endEpoch: settleProposals,
} as const satisfies Feature
