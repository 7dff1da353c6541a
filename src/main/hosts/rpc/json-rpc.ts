import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Method } from '../../../shared/api/method.ts'
import { isMethodName, METHODS } from '../../../shared/api/table.ts'
import type { Reply } from '../../../shared/bridge.ts'
import type { ErrorData } from '../../../shared/errors.ts'
import { isJsonList, itemsOfJsonList, JsonError, parseJson } from '../../../shared/json.ts'
import { SUBSCRIPTION_METHODS } from './subscriptions.ts'

export const MAX_BATCH = 100

const PARSE_ERROR = -32700
const INVALID_REQUEST = -32600
/** Sotto refused the call; `error.data.code` says why. */
const REFUSED = -32000
const STANDARD_CODES: Record<string, number> = {
  unknown_method: -32601,
  invalid_params: -32602,
  internal: -32603,
}

type RequestId = string | number | null
export type Invoke = (method: string, params: unknown) => Promise<Reply<unknown>>

export function failure(id: RequestId, { message, ...data }: ErrorData, code?: number) {
  return { jsonrpc: '2.0', id, error: { code: code ?? STANDARD_CODES[data.code] ?? REFUSED, message, data } }
}

const invalidRequest = (id: RequestId, message: string) =>
  failure(id, { code: 'invalid_request', message }, INVALID_REQUEST)

/** Answers one JSON-RPC 2.0 message. Notifications get no answer. */
export async function answer(text: string, invoke: Invoke): Promise<object | undefined> {
  try {
    return await (isJsonList(text) ? answerBatch(text, invoke) : answerOne(parseJson(text), invoke))
  } catch (error) {
    if (!(error instanceof JsonError)) throw error
    const { code, message } = error
    const number = code === 'parse_error' ? PARSE_ERROR : INVALID_REQUEST
    return failure(null, { code, message: `The request ${message}.` }, number)
  }
}

/** Runs in order, and only if all of it is JSON. One request is parsed at a time, and other work goes between. */
async function answerBatch(text: string, invoke: Invoke): Promise<object | undefined> {
  const requests: string[] = []
  for (const request of itemsOfJsonList(text)) {
    if (requests.push(request) > MAX_BATCH) break
    await nextTurn()
  }
  if (requests.length === 0 || requests.length > MAX_BATCH) {
    return invalidRequest(null, `A batch holds from 1 to ${MAX_BATCH} requests.`)
  }
  for (const request of requests) {
    parseJson(request)
    await nextTurn()
  }
  const answers = []
  for (const request of requests) {
    answers.push(await answerOne(parseJson(request), invoke))
    await nextTurn()
  }
  const given = answers.filter((one) => one !== undefined)
  return given.length > 0 ? given : undefined
}

async function answerOne(request: unknown, invoke: Invoke): Promise<object | undefined> {
  if (typeof request !== 'object' || request === null) return invalidRequest(null, 'A request is an object.')
  const { jsonrpc, id = null, method, params = {} } = request as Record<string, unknown>
  if (id !== null && typeof id !== 'string' && typeof id !== 'number') {
    return invalidRequest(null, '"id" is a string, a number or null.')
  }
  if (jsonrpc !== '2.0' || typeof method !== 'string') {
    return invalidRequest(id, 'A request has "jsonrpc": "2.0" and a "method".')
  }
  if (typeof params !== 'object' || params === null) {
    return invalidRequest(id, '"params" is an object or an array.')
  }
  const reply = await (Array.isArray(params)
    ? invokeByPosition(method, params, invoke)
    : invoke(method, params))
  if (!('id' in request)) return undefined
  return 'error' in reply ? failure(id, reply.error) : { jsonrpc: '2.0', id, result: reply.result }
}

/** Null skips a parameter. */
async function invokeByPosition(name: string, values: unknown[], invoke: Invoke): Promise<Reply<unknown>> {
  const method: Method | undefined = isMethodName(name) ? METHODS[name] : SUBSCRIPTION_METHODS.get(name)
  if (!method) return invoke(name, {})
  const fields = Object.entries(method.params.shape)
  if (values.length > fields.length) {
    return {
      error: { code: 'invalid_params', message: `${name} takes at most ${fields.length} parameters.` },
    }
  }
  const named = fields
    .slice(0, values.length)
    .flatMap(([key, schema], i) =>
      values[i] === null && !schema.safeParse(null).success ? [] : [[key, values[i]]],
    )
  return invoke(name, Object.fromEntries(named))
}
