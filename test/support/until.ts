import { setTimeout as pause } from 'node:timers/promises'

/** Waits until `condition` gives a truthy value, and returns it. */
export async function until(condition, what = String(condition), timeout = 90_000) {
  const deadline = Date.now() + timeout
  for (;;) {
    const value = await condition()
    if (value) return value
    if (Date.now() > deadline) throw new Error(`Gave up waiting for: ${what}`)
    await pause(20)
  }
}
