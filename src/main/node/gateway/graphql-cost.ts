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
const WEIGHTS = new Map(Object.entries({ validators: 100, verify: 500, simulate: 500, propagate: 500 }))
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

  function costOfSet(set: SelectionSetNode | undefined, depthLeft: number, isRoot = false): number {
    let cost = 0
    for (const node of set?.selections ?? []) {
      if (++selections > MAX_SELECTIONS) throw tooCostly()
      if (node.kind === Kind.FRAGMENT_SPREAD)
        cost += costOfSet(fragments.get(node.name.value), depthLeft, isRoot)
      else if (node.kind === Kind.INLINE_FRAGMENT) cost += costOfSet(node.selectionSet, depthLeft, isRoot)
      else if (depthLeft === 0)
        throw new SottoError('too_deep', `A query nests at most ${LIMITS.graphqlDepth} fields deep.`)
      else if (node.selectionSet) {
        const name = node.name.value
        const inner = costOfSet(
          node.selectionSet,
          isRoot && name.startsWith('__') ? INTROSPECTION_DEPTH : depthLeft - 1,
        )
        cost += rowsOf(node) * ((name === 'data' ? 0 : (WEIGHTS.get(name) ?? 1)) + inner)
      }
    }
    return cost
  }

  const cost = costOfSet(operation.selectionSet, LIMITS.graphqlDepth, true)
  if (cost > LIMITS.graphqlCost) throw tooCostly()
  return cost
}
