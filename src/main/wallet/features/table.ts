import type { Action } from '../../ledger/actions.ts'
import type { ActionHandler, WalletFeature } from './feature.ts'
import { governance } from './governance/feature.ts'
import { staking } from './staking/feature.ts'
import { tokens } from './tokens/feature.ts'

/** New features go last, since an export's columns are in this order. */
const TABLE = [tokens, staking, governance] as const

export const FEATURES: readonly WalletFeature[] = TABLE

type KindsOf<Feature> = Feature extends { actions: infer Handlers } ? keyof Handlers : never

const HANDLERS: Record<KindsOf<(typeof TABLE)[number]>, ActionHandler> = Object.assign(
  {},
  ...TABLE.map(({ actions }) => actions),
)

/** This does not compile while the ledger has an action that no feature handles. */
export const handlerOf = ({ kind }: Action): ActionHandler => HANDLERS[kind]

export const featureOf = ({ kind }: Action): WalletFeature => FEATURES.find(({ actions }) => kind in actions)!

export const rowKindOf = (action: Action) => handlerOf(action).row

export const tokenCreatedBy = (action: Action | undefined) => action && handlerOf(action).creates?.(action)

/** Unset for an action that moves nothing, or does not say how much. */
export const statedAmount = (action: Action) => handlerOf(action).amount?.(action)
