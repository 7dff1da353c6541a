import type { Feature } from '../../feature.ts'
import { burn, issue } from './actions.ts'
import { assetEvent } from './records.ts'

export const tokens = { actions: [issue, burn], events: [assetEvent] } as const satisfies Feature
