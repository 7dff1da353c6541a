import * as P from 'micro-packed'
import { hash } from '../../../crypto/hash.ts'
import { defineAction, FEW_READS } from '../../action-type.ts'
import type { Feature } from '../../feature.ts'
import { Amount } from '../../fields.ts'

/** Makes the first notes. The genesis enters it without running a rule, and no block may hold it. */
const allocate = defineAction({
  kind: 'allocate',
  index: 0,
  since: 1,
  codec: P.struct({ index: P.U16BE, amount: Amount }),
  signer: 'genesis',
  coins: { direction: 'in', amount: ({ amount }) => amount },
  context: ({ index }) => hash('context', 'allocation', index),
  reads: () => FEW_READS,
  apply() {},
})

export const allocation = { actions: [allocate], events: [] } as const satisfies Feature
