import {
  Kind,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql'
import { DEFAULT_PAGE, MAX_PAGE } from '../../../shared/api/fields.ts'
import { SottoError } from '../../../shared/errors.ts'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'

const PAGED = ['blocks', 'transactions', 'mempool', 'assets']
const WEIGHTS = new Map(
  Object.entries({
    validators: 100,
    verify: 500,
    simulate: 500,
    propagate: 500,
    __type: 100,
    __schema: 1000,
  }),
)
/** The standard introspection query nests this deep, and reads no ledger. */
const INTROSPECTION_DEPTH = 16
const MAX_SELECTIONS = 1000

/**
 * Counts the objects that a query may load, with each page taken as full, before anything runs. Throws past the
 * limits on depth and cost. A fragment that spreads itself runs into the limit on selections.
 */
export function costOf(
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): number {
  const fragments = new Map(
    document.definitions.flatMap((node) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node.selectionSet] as const] : [],
    ),
  )
  const tooCostly = () =>
    new SottoError('too_costly', `A query may cost at most ${LIMITS.graphqlCost}. Ask for fewer rows.`)
  let selections = 0

  function rowsOf({ name, arguments: given }: FieldNode): number {
    if (!PAGED.includes(name.value)) return 1
    const limit = given?.find((argument) => argument.name.value === 'limit')
    const value = limit ? valueFromASTUntyped(limit.value, variables) : DEFAULT_PAGE
    return typeof value === 'number' && value >= 1 ? Math.min(value, MAX_PAGE) : MAX_PAGE
  }

  function costOfField(field: FieldNode, depthLeft: number, isOfSchema: boolean): number {
    if (depthLeft === 0)
      throw new SottoError('too_deep', `A query nests at most ${LIMITS.graphqlDepth} fields deep.`)
    // Repeats of a field merge into one unless they have aliases. The schema's lists have no `limit` to count by.
    if (field.alias && isOfSchema)
      throw new SottoError('too_costly', 'Use no alias within a question about the schema.')
    if (!field.selectionSet) return field.alias ? 1 : 0
    const name = field.name.value
    const inner =
      name.startsWith('__') && !isOfSchema
        ? costOfSet(field.selectionSet, INTROSPECTION_DEPTH, true)
        : costOfSet(field.selectionSet, depthLeft - 1, isOfSchema)
    return rowsOf(field) * ((name === 'data' ? 0 : (WEIGHTS.get(name) ?? 1)) + inner)
  }

  function costOfSet(set: SelectionSetNode | undefined, depthLeft: number, isOfSchema: boolean): number {
    let cost = 0
    for (const node of set?.selections ?? []) {
      if (++selections > MAX_SELECTIONS) throw tooCostly()
      if (node.kind === Kind.FIELD) cost += costOfField(node, depthLeft, isOfSchema)
      else {
        const spread = node.kind === Kind.INLINE_FRAGMENT ? node.selectionSet : fragments.get(node.name.value)
        cost += costOfSet(spread, depthLeft, isOfSchema)
      }
    }
    return cost
  }

  const cost = costOfSet(operation.selectionSet, LIMITS.graphqlDepth, false)
  if (cost > LIMITS.graphqlCost) throw tooCostly()
  return cost
}
