// The actions of all features, as one union.
import type { ActionType } from './action-type.ts'
import { FEATURES } from './features/table.ts'
import { union, type ValueOf } from './fields.ts'
import type { ByPosition } from './positions.ts'

type AnyType = (typeof FEATURES)[number]['actions'][number]
const TYPES = FEATURES.flatMap(({ actions }): readonly AnyType[] => actions)
const BY_KIND = new Map(TYPES.map((type) => [type.kind, type]))

export type Action = ValueOf<AnyType>
export const Action = union<Action>(TYPES)
export type ActionKind = Action['kind']
export type ActionOf<Kind extends ActionKind> = Extract<Action, { kind: Kind }>
export type PositionAction = Extract<Action, ByPosition>

export const typeOf = ({ kind }: Pick<Action, 'kind'>) =>
  BY_KIND.get(kind) as unknown as ActionType<ActionKind, Action>

export const isPositionAction = (action: Action | undefined): action is PositionAction =>
  action !== undefined && typeOf(action).signer === 'position'
