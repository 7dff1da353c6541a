import { setTimeout as pause } from 'node:timers/promises'
import type { Api, Result } from '../../../shared/api/table.ts'
import type { Invocation } from './invocation.ts'

const LOOK_MS = 2000

type Network = Result<'app.status'>['networks'][number]

/** A problem's figures change as it lasts, so it is told anew only when its `kind` does. */
function problemOf({ name, node, sync }: Network): { kind: string; text: string } | undefined {
  const notServing = (kind: string, why: string | null) => ({ kind, text: `Not serving "${name}": ${why}` })
  if (node.hold) return notServing(node.hold.reason, node.problem)
  if (sync.state === 'halted' || sync.state === 'trustExpired') return notServing(sync.state, sync.reason)
  if (node.problem && !node.running) return notServing('stopped', node.problem)
  const warning = node.clockWarning ?? node.problem
  if (!warning) return undefined
  return { kind: node.clockWarning ? 'clockWarning' : 'problem', text: `Warning about "${name}": ${warning}` }
}

/** Says why a network is not served: now, and whenever that changes until `stop` fires. */
export async function reportProblems(invocation: Invocation, api: Api, stop: AbortSignal): Promise<void> {
  const told = new Map<string, string | undefined>()
  async function look() {
    for (const network of (await api('app.status', {})).networks) {
      const problem = problemOf(network)
      if (problem?.kind === told.get(network.id)) continue
      told.set(network.id, problem?.kind)
      invocation.tell(problem?.text ?? `"${network.name}" is in order again.`)
    }
  }
  async function poll() {
    for (;;) {
      await pause(LOOK_MS, undefined, { signal: stop, ref: false })
      await look()
    }
  }
  await look()
  poll().catch(() => {})
}
