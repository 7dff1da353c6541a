import { onScopeDispose } from 'vue'
import type { AppEvent } from '../shared/api/events.ts'
import type { Api } from '../shared/api/table.ts'
import type { Bridge, ShellEvent } from '../shared/bridge.ts'
import { fromErrorData } from '../shared/errors.ts'

declare global {
  interface Window {
    sotto: Bridge
  }
}

type AnyEvent = AppEvent | ShellEvent
type EventTable = { [Event in AnyEvent as Event['name']]: Event['data'] }

const listeners = new Set<(event: AnyEvent) => void>()

/** Calls a method of the API table. The copy through JSON strips Vue's proxies, which the bridge refuses. */
export const call: Api = async (method, params) => {
  const reply = await window.sotto.call(method, JSON.parse(JSON.stringify(params)))
  if ('error' in reply) throw fromErrorData(reply.error)
  return reply.result
}

/** Listens for as long as the calling component or store lives. */
export function onEvent<Name extends keyof EventTable>(name: Name, handle: (data: EventTable[Name]) => void) {
  const listener = (event: AnyEvent) => event.name === name && handle(event.data as EventTable[Name])
  listeners.add(listener)
  onScopeDispose(() => listeners.delete(listener))
}

/** The shell holds a link back until this is called, so call it once the listeners are in place. */
export function startListening() {
  window.sotto.onEvent((event) => listeners.forEach((listener) => listener(event)))
}
