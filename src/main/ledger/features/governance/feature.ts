import type { Feature } from '../../feature.ts'
import { read, write } from '../../records.ts'
import { callOff, propose, proposeChanges, vote } from './actions.ts'
import { lowerToCeilings } from './changes.ts'
import { lapseProposals, settleProposals } from './proposals.ts'
import { governanceEvents, governanceSlots } from './records.ts'

export const governance = {
  actions: [propose, vote, proposeChanges, callOff],
  events: Object.values(governanceEvents),
  overviewKeys: [governanceSlots.proposals1.key, governanceSlots.proposals.key],
  start: ({ state }) => write(state, governanceSlots.proposals1, { nextId: 1, live: [] }),
  migrations: {
    2(scope) {
      const { state } = scope
      write(state, governanceSlots.proposals, read(state, governanceSlots.proposals1))
      write(state, governanceSlots.proposals1, { nextId: 1, live: [] })
      const isUpgrade = scope.at.height > 0
      if (isUpgrade) lowerToCeilings(scope)
    },
  },
  endEpoch: settleProposals,
  startEpoch: lapseProposals,
} as const satisfies Feature
