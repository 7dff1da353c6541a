import type { AppEvent, EventData, EventName } from '../../shared/api/events.ts'
import type { Log } from '../../shared/log.ts'

/** Carries events from the app's parts to its hosts. A listener that throws harms no other. */
export class Events {
  readonly #listeners = new Set<(event: AppEvent) => void>()
  readonly #log: Log

  constructor(log: Log) {
    this.#log = log
  }

  emit<Name extends EventName>(name: Name, data: EventData<Name>): void {
    for (const listener of this.#listeners) {
      try {
        listener({ name, data } as AppEvent)
      } catch (error) {
        this.#log.error({ err: error, event: name }, 'An event listener failed')
      }
    }
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: AppEvent) => void): () => void {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }
}
