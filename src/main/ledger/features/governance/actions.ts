import * as P from 'micro-packed'
import { byPosition } from '../../positions.ts'
import { defineOperatorAction } from '../staking/operator.ts'
import { addVote, objectTo, openProposal } from './proposals.ts'
import { ParameterChanges, ParameterChanges1 } from './records.ts'

export const propose = defineOperatorAction({
  kind: 'propose',
  index: 10,
  since: 1,
  codec: P.struct({ ...byPosition, changes: ParameterChanges1 }),
  apply: (scope, { validator }, { changes }) => openProposal(scope, validator, changes),
})

export const vote = defineOperatorAction({
  kind: 'vote',
  index: 11,
  since: 1,
  codec: P.struct({ ...byPosition, proposal: P.U32BE }),
  apply: (scope, { validator }, { proposal }) => addVote(scope, validator, proposal),
})

/** As `propose`, with all that rules 2 can change. */
export const proposeChanges = defineOperatorAction({
  kind: 'proposeChanges',
  index: 13,
  since: 2,
  codec: P.struct({ ...byPosition, changes: ParameterChanges }),
  apply: (scope, { validator }, { changes }) => openProposal(scope, validator, changes),
})

export const callOff = defineOperatorAction({
  kind: 'callOff',
  index: 14,
  since: 2,
  codec: P.struct({ ...byPosition, proposal: P.U32BE }),
  apply: (scope, { validator }, { proposal }) => objectTo(scope, validator, proposal),
})

/** The oldest action that can carry these changes, less its position. */
export const proposalAction = (changes: ParameterChanges) =>
  changes.issuanceRate === undefined
    ? { kind: propose.kind, changes }
    : { kind: proposeChanges.kind, changes }
