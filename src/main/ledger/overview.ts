import { HOOKS } from './features/table.ts'
import { slots } from './records.ts'

/** The records that every light node has proven. With these, `validatorKeys` can run. */
export const OVERVIEW_KEYS = [
  ...[slots.network, slots.parameters, slots.supply, slots.epoch, slots.validatorSets].map(({ key }) => key),
  ...HOOKS.flatMap(({ overviewKeys = [] }) => overviewKeys),
]
