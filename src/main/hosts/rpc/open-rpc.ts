import { z } from 'zod'
import { EVENTS } from '../../../shared/api/events.ts'
import type { Method } from '../../../shared/api/method.ts'
import { METHODS } from '../../../shared/api/table.ts'
import { VERSION } from '../../../shared/version.ts'
import { SUBSCRIPTION_METHODS } from './subscriptions.ts'

export type JsonSchema = z.core.JSONSchema.JSONSchema

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io, target: 'draft-7' })
  return rest
}

export function describeParams(method: Method) {
  const { properties = {}, required = [] } = jsonSchema(method.params, 'input')
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    required: required.includes(name),
    schema: schema as JsonSchema,
  }))
}

/**
 * OpenRPC wants the required parameters first, and takes their order for that of a positional call. Where the two
 * differ, the method is described as by name, and only `x-position` tells of its positions.
 */
function listParams(method: Method) {
  const params = describeParams(method)
    .map((param, position) => ({ ...param, 'x-position': position }))
    .sort((a, b) => Number(b.required) - Number(a.required))
  const isInOrder = params.every((param, i) => param['x-position'] === i)
  return { paramStructure: isInOrder ? 'either' : 'by-name', params }
}

/** The OpenRPC document that rpc.discover returns, and from which the reference is made. */
export function openRpcDocument() {
  const methods: [string, Method][] = [...Object.entries(METHODS), ...SUBSCRIPTION_METHODS]
  return {
    openrpc: '1.3.2',
    info: { title: 'Sotto wallet API', version: VERSION, license: { name: 'MIT' } },
    methods: methods.map(([name, method]) => ({
      name,
      summary: method.summary,
      ...listParams(method),
      result: { name: 'result', schema: jsonSchema(method.result, 'output') },
      'x-access': method.access,
    })),
    'x-events': Object.entries(EVENTS).map(([name, schema]) => ({
      name,
      schema: jsonSchema(schema, 'output'),
    })),
  }
}
