import type { z } from 'zod'
import type { Access, Call, Handlers, Method } from '../../shared/api/method.ts'
import { isMethodName, METHODS } from '../../shared/api/table.ts'
import type { Reply } from '../../shared/bridge.ts'
import { SottoError, toErrorData } from '../../shared/errors.ts'
import { FIRST_ISSUE } from '../../shared/json.ts'
import type { Log } from '../../shared/log.ts'
import { problemOf, subjectOf } from '../../shared/schema-problems.ts'
import { nearest } from './config/settings.ts'
import type { Events } from './events.ts'

export interface Caller {
  access: Access
  /** Fires when the caller goes away. */
  signal?: AbortSignal
}

export type HandlerTable = Omit<Handlers<typeof METHODS>, 'task.cancel'>
type AnyHandler = (params: unknown, call: Call) => unknown

/** The one door to the API table: every host calls through it, and it checks what goes in and out. */
export class Dispatcher {
  readonly #handlers: Handlers<typeof METHODS>
  readonly #events: Events
  readonly #log: Log
  readonly #running = new Map<Promise<unknown>, { task: unknown; stop: AbortController }>()
  #closed = false

  constructor(handlers: HandlerTable, { events, log }: { events: Events; log: Log }) {
    this.#events = events
    this.#log = log
    this.#handlers = {
      ...handlers,
      'task.cancel': ({ task }) => {
        for (const call of this.#running.values()) if (call.task === task) call.stop.abort()
        return {}
      },
    }
  }

  /** Never rejects: an error comes back as plain data. */
  async call(name: string, params: unknown, caller: Caller): Promise<Reply<unknown>> {
    try {
      return { result: await this.#run(name, params, caller) }
    } catch (thrown) {
      const error = toErrorData(thrown)
      if (error.code === 'internal') this.#log.error({ err: thrown, method: name }, 'A call failed')
      else this.#log.debug({ method: name.slice(0, 64), code: error.code }, 'A call was refused')
      return { error }
    }
  }

  /** Cancels the calls under way and waits for them. */
  async close(): Promise<void> {
    this.#closed = true
    for (const { stop } of this.#running.values()) stop.abort()
    await Promise.allSettled(this.#running.keys())
  }

  async #run(name: string, input: unknown, caller: Caller): Promise<unknown> {
    if (this.#closed) throw new SottoError('stopping', 'Sotto is shutting down. Try again once it is back.')
    if (!isMethodName(name)) throw unknownMethod(name)
    const method: Method = METHODS[name]
    if (method.access === 'write' && caller.access !== 'write') {
      throw new SottoError('read_only', `The read-only token cannot call ${name}. Use rpc.token.`)
    }
    const params = checkParams(method, input)
    const stop = new AbortController()
    const signal = caller.signal ? AbortSignal.any([stop.signal, caller.signal]) : stop.signal
    const { task } = params
    const progress: Call['progress'] = (step, done, total) => {
      if (typeof task === 'string') this.#events.emit('progress', { task, step, done, total })
    }
    const running = (async () => (this.#handlers[name] as AnyHandler)(params, { signal, progress }))()
    this.#running.set(running, { task, stop })
    try {
      return method.result.parse(await running)
    } catch (error) {
      if (!signal.aborted || error instanceof SottoError) throw error
      throw new SottoError('cancelled', 'The work was cancelled before it finished.')
    } finally {
      this.#running.delete(running)
    }
  }
}

function unknownMethod(name: string): SottoError {
  const guess = nearest(name.slice(0, 64), Object.keys(METHODS), 3)
  const advice = guess ? `Did you mean ${guess}?` : 'rpc.discover lists them all.'
  return new SottoError('unknown_method', `There is no method "${name.slice(0, 64)}". ${advice}`)
}

export function checkParams<Params extends z.ZodObject>(
  method: Method<Params>,
  input: unknown,
): z.output<Params> {
  const parsed = method.params.safeParse(input ?? {}, { ...FIRST_ISSUE, reportInput: true, error: problemOf })
  if (!parsed.success) throw refusalOf(parsed.error.issues[0]!, input)
  if (parsed.data.starting_after !== undefined && parsed.data.ending_before !== undefined) {
    throw new SottoError('invalid_params', 'Give starting_after or ending_before, not both.', {
      field: 'ending_before',
    })
  }
  return parsed.data
}

/** Names the parameter but never its value, which may be a secret. */
function refusalOf(issue: z.core.$ZodIssue, input: unknown): SottoError {
  const isUnknown = issue.code === 'unrecognized_keys'
  const field = [...issue.path, ...(isUnknown ? [issue.keys[0]] : [])].join('.').slice(0, 100)
  const refuse = (message: string) => new SottoError('invalid_params', message, { field })
  if (isUnknown) return refuse(`"${field}" is not a parameter of this method.`)
  // The only entry of a list needs no number.
  const [list = '', place, ...inside] = issue.path
  const isAlone =
    place === 0 && inside.length > 0 && (input as Record<PropertyKey, unknown[]>)[list]?.length === 1
  const problem = issue.input === undefined ? 'must be given' : issue.message
  return refuse(`${subjectOf(isAlone ? inside : issue.path)} ${problem}.`)
}
