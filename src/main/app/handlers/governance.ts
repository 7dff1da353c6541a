import { governanceMethods } from '../../../shared/api/governance.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { pageOf } from '../../../shared/api/paging.ts'
import { planCallOff, planProposal, planVote } from '../../wallet/features/governance/plans.ts'
import { proposalRows } from '../../wallet/features/governance/proposals.ts'
import { planUpgrade, planUpgradeCallOff } from '../../wallet/features/governance/upgrade-plans.ts'
import type { App } from '../context.ts'
import { planner } from './planner.ts'

export const governanceHandlers = (app: App): Handlers<typeof governanceMethods> => ({
  'proposal.list': async (params) =>
    pageOf(await proposalRows(app.networks.get(params.network).light), params),
  'proposal.planCreate': planner(app, planProposal),
  'proposal.planVote': planner(app, planVote),
  'proposal.planCallOff': planner(app, planCallOff),
  'network.planUpgrade': planner(app, (session, { callOff }, rate) =>
    callOff ? planUpgradeCallOff(session, rate) : planUpgrade(session, rate),
  ),
})
