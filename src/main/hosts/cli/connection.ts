import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { setTimeout as pause } from 'node:timers/promises'
import { WebSocket } from 'ws'
import type { AppEvent } from '../../../shared/api/events.ts'
import type { Api } from '../../../shared/api/table.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import type { AppOptions, RunningApp } from '../../app/app.ts'
import { Home } from '../../app/home.ts'
import type { Control } from '../rpc/services.ts'

/** How long a command waits for another one that holds the home. */
const PATIENCE_MS = 300_000
const RETRY_MS = 100

export interface Connection {
  api: Api
  /** True if the app runs inside this command, and so stops with it. */
  local: boolean
  /** Starts the home's networks, unless they run already. */
  startNetworks(): Promise<void>
  onEvent(listener: (event: AppEvent) => void): void
  close(): Promise<void>
}

/** The home's running app or node if there is one, or else the app started in this process. */
export async function reachOrStart(
  options: AppOptions,
): Promise<{ remote: Connection } | { running: RunningApp }> {
  const deadline = Date.now() + PATIENCE_MS
  for (let attempt = 0; ; attempt++) {
    const remote = await reachRunningApp(new Home(options.home))
    if (remote) return { remote }
    // Loaded on demand, so that --help and commands that reach a running app start quickly.
    const { startApp } = await import('../../app/app.ts')
    try {
      return { running: await startApp(options) }
    } catch (error) {
      if (!hasCode(error, 'home_in_use') || Date.now() > deadline) throw error
    }
    if (attempt === 10) process.stderr.write('Waiting for another sotto command on this home to finish.\n')
    await pause(RETRY_MS)
  }
}

export async function openConnection(options: AppOptions): Promise<Connection> {
  const reached = await reachOrStart(options)
  if ('remote' in reached) return reached.remote
  const { api, startNetworks, events, close } = reached.running
  return { api, local: true, startNetworks, onEvent: (listener) => events.listen(listener), close }
}

export async function reachRunningApp(home: Home): Promise<Connection | undefined> {
  try {
    const { path, token }: Control = JSON.parse(readFileSync(home.controlFile, 'utf8'))
    const socket = new WebSocket('ws://localhost/', {
      createConnection: () => connect(path),
      headers: { authorization: `Bearer ${token}` },
      maxPayload: 0,
    })
    await once(socket, 'open')
    return overSocket(socket)
  } catch {
    // No file, or one that a killed process left behind.
    return undefined
  }
}

function overSocket(socket: WebSocket): Connection {
  const waiting = new Map<number, PromiseWithResolvers<never>>()
  const listeners: ((event: AppEvent) => void)[] = []
  const stopped = () => new SottoError('disconnected', 'The running Sotto stopped before it answered.')
  let lastId = 0

  socket.on('message', (data) => {
    const { id, params, result, error } = JSON.parse(String(data))
    if (params) return listeners.forEach((listener) => listener(params.result))
    const refusal = error && new SottoError(error.data.code, error.message, error.data)
    // A request that was refused before it was parsed has no id.
    if (id === null) return waiting.forEach(({ reject }) => reject(refusal))
    if (refusal) waiting.get(id)?.reject(refusal)
    else waiting.get(id)?.resolve(result as never)
    waiting.delete(id)
  })
  socket.on('error', () => socket.terminate())
  socket.on('close', () => waiting.forEach(({ reject }) => reject(stopped())))

  return {
    local: false,
    async api(method, params) {
      if (socket.readyState !== WebSocket.OPEN) throw stopped()
      const reply = Promise.withResolvers<never>()
      waiting.set(++lastId, reply)
      socket.send(JSON.stringify({ jsonrpc: '2.0', id: lastId, method, params }))
      return reply.promise
    },
    startNetworks: async () => {},
    onEvent(listener) {
      listeners.push(listener)
      socket.send(JSON.stringify({ jsonrpc: '2.0', method: 'subscribe', params: ['all'] }))
    },
    close: async () => socket.terminate(),
  }
}
