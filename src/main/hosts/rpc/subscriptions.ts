import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import { EVENTS, type AppEvent, type EventName } from '../../../shared/api/events.ts'
import { Id, MAX_PAGE, Name } from '../../../shared/api/fields.ts'
import { read, type Method } from '../../../shared/api/method.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { RunningApp } from '../../app/app.ts'
import { checkParams } from '../../app/dispatcher.ts'

const MAX_SUBSCRIPTIONS = 32
const FROM_THE_START = 'start'

const Filter = z.strictObject({
  wallet: Name.optional(),
  network: Id.optional(),
  cursor: Id.optional().describe(`For "transaction": first replays what followed this cursor, or "start"`),
})
type Filter = z.output<typeof Filter>

const subscribe = read(
  'Sends events as "subscription" notifications. WebSocket only.',
  { topic: z.enum([...(Object.keys(EVENTS) as EventName[]), 'all']), filter: Filter.default({}) },
  z.string().describe("The subscription's id"),
)
const unsubscribe = read('Ends a subscription. WebSocket only.', { subscription: Id }, z.boolean())
export const SUBSCRIPTION_METHODS = new Map<string, Method>(Object.entries({ subscribe, unsubscribe }))

export interface Sink {
  /** Resolves once the message has left, so that a replay goes at the client's pace. */
  notify(params: { subscription: string; result: unknown }): Promise<void>
  /** Ends the connection, so that the client resumes from its cursor rather than miss a payment. */
  fail(error: unknown): void
}

/** The subscriptions of one WebSocket. */
export class Subscriptions {
  readonly #running: RunningApp
  readonly #sink: Sink
  readonly #stops = new Map<string, () => void>()
  #closed = false

  constructor(running: RunningApp, sink: Sink) {
    this.#running = running
    this.#sink = sink
  }

  /** Nothing is sent before `answered` resolves, since a client cannot place an id it has not seen. */
  async subscribe(params: unknown, answered: Promise<void>): Promise<string> {
    const { topic, filter } = checkParams(subscribe, params)
    if (filter.network !== undefined) filter.network = this.#running.networks.get(filter.network).id
    const id = randomUUID()
    const send = (result: unknown) => answered.then(() => this.#sink.notify({ subscription: id, result }))
    const listener =
      filter.cursor === undefined
        ? (event: AppEvent) => {
            if (topic === 'all') void send(event)
            else if (topic === event.name) void send(event.data)
          }
        : await this.#replay(id, topic, filter, send)
    if (this.#closed || this.#stops.size >= MAX_SUBSCRIPTIONS) {
      throw new SottoError('too_many', `A connection has at most ${MAX_SUBSCRIPTIONS} subscriptions.`)
    }
    this.#stops.set(
      id,
      this.#running.events.listen((event) => matches(filter, event) && listener(event)),
    )
    if (filter.cursor !== undefined) listener({ name: 'changed', data: { what: 'wallets' } })
    return id
  }

  unsubscribe(params: unknown): boolean {
    const { subscription } = checkParams(unsubscribe, params)
    this.#stops.get(subscription)?.()
    return this.#stops.delete(subscription)
  }

  close(): void {
    this.#closed = true
    for (const stop of this.#stops.values()) stop()
    this.#stops.clear()
  }

  /** Confirmed rows come only from history.changes, in order, so none is missed or repeated. */
  async #replay(id: string, topic: string, filter: Filter, send: (result: unknown) => Promise<void>) {
    if (topic !== 'transaction' || filter.wallet === undefined) {
      throw new SottoError('invalid_params', 'A cursor needs the topic "transaction" and a wallet.')
    }
    const where = { wallet: filter.wallet, network: (filter.network ??= this.#running.networks.get().id) }
    let cursor = filter.cursor === FROM_THE_START ? undefined : filter.cursor
    const nextPage = (limit: number) => this.#running.api('history.changes', { ...where, cursor, limit })
    await nextPage(1)

    let queued = false
    let pumping = Promise.resolve()
    const pump = async () => {
      queued = false
      for (let more = true; more && this.#stops.has(id);) {
        const page = await nextPage(MAX_PAGE)
        for (const change of page.data) await send({ ...where, ...change })
        cursor = page.data.at(-1)?.cursor ?? cursor
        more = page.hasMore
      }
    }
    return (event: AppEvent) => {
      if (event.name === 'transaction' && event.data.cursor === null) void send(event.data)
      else if (!queued && ['transaction', 'scan', 'changed'].includes(event.name)) {
        queued = true
        pumping = pumping.then(pump).catch((error) => this.#sink.fail(error))
      }
    }
  }
}

function matches(filter: Filter, { data }: AppEvent): boolean {
  return (['wallet', 'network'] as const).every(
    (key) => filter[key] === undefined || !(key in data) || (data as Filter)[key] === filter[key],
  )
}
