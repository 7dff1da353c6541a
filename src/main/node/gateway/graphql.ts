import { execute, getOperationAST, GraphQLError, OperationTypeNode, parse, validate } from 'graphql'
import { z } from 'zod'
import { SottoError } from '../../../shared/errors.ts'
import type { Log } from '../../../shared/log.ts'
import type { Queries } from '../queries.ts'
import type { Client } from './client.ts'
import { costOf } from './graphql-cost.ts'
import { rootValue, SCHEMA } from './graphql-schema.ts'
import { GATEWAY_LIMITS } from './limits.ts'
import { refusalOf } from './refusals.ts'

const MAX_TOKENS = 500
/** A query's cost, in the objects that it loads, against the rate limit. */
const OBJECTS_PER_UNIT = 4

const Request = z.object({
  query: z.string().max(GATEWAY_LIMITS.graphqlBytes),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().max(100).nullish(),
})

/** The cost counts rows, whose sizes are known only as they load. */
function byteBudget(client: Client) {
  const most = GATEWAY_LIMITS.graphqlTransactionBytes
  let spent = 0
  return (bytes: number) => {
    if ((spent += bytes) > most) {
      const message = `A query may load at most ${most / 2 ** 20} MiB of transactions. Ask for fewer rows.`
      throw new SottoError('too_costly', message)
    }
    client.allowance.chargeBytes(bytes)
  }
}

export function graphqlEndpoint(queries: Queries, log: Log) {
  function describe(error: unknown) {
    const isOurs = !(error instanceof GraphQLError) || (error.path && error.originalError)
    if (!isOurs) return { ...error.toJSON(), extensions: { code: 'invalid_query' } }
    const { code, message } = refusalOf(error instanceof GraphQLError ? error.originalError : error, log)
    return { message, path: error instanceof GraphQLError ? error.path : undefined, extensions: { code } }
  }

  /** `read` gives the request's JSON. */
  return async (read: () => unknown, client: Client, mayChange: boolean) => {
    try {
      client.chargeHeavy()
      const { query, variables, operationName } = Request.parse(read())
      const document = parse(query, { maxTokens: MAX_TOKENS })
      const operation = getOperationAST(document, operationName)
      if (!operation) throw new SottoError('invalid_query', 'Name the operation to run.')
      if (!mayChange && operation.operation !== OperationTypeNode.QUERY)
        throw new SottoError('invalid_query', 'Send a mutation by POST.')
      client.allowance.charge(costOf(document, operation, variables ?? {}) / OBJECTS_PER_UNIT)
      const faults = validate(SCHEMA, document, undefined, { maxErrors: 5 })
      if (faults.length > 0) return { errors: faults.map(describe) }
      const { data, errors } = await execute({
        schema: SCHEMA,
        document,
        rootValue: rootValue(queries, byteBudget(client)),
        variableValues: variables,
        operationName,
      })
      return { data, errors: errors?.map(describe) }
    } catch (error) {
      return { errors: [describe(error)] }
    }
  }
}
