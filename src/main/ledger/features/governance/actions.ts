import * as P from 'micro-packed'
import { byPosition } from '../../positions.ts'
import { defineOperatorAction } from '../staking/operator.ts'
import { addVote, openProposal } from './proposals.ts'
import { ParameterChanges } from './records.ts'

export const propose = defineOperatorAction({
  kind: 'propose',
  index: 10,
  since: 1,
  codec: P.struct({ ...byPosition, changes: ParameterChanges }),
  apply: (scope, { validator }, { changes }) => openProposal(scope, validator, changes),
})

export const vote = defineOperatorAction({
  kind: 'vote',
  index: 11,
  since: 1,
  codec: P.struct({ ...byPosition, proposal: P.U32BE }),
  apply: (scope, { validator }, { proposal }) => addVote(scope, validator, proposal),
})
