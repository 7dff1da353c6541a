import type { WebSocket } from 'ws'
import type { Access } from '../../../shared/api/method.ts'
import { toErrorData } from '../../../shared/errors.ts'
import type { RunningApp } from '../../app/app.ts'
import { answer, type Invoke } from './json-rpc.ts'
import { openRpcDocument } from './open-rpc.ts'
import { SUBSCRIPTION_METHODS, Subscriptions } from './subscriptions.ts'

/** A client that leaves this many bytes of events unread is dropped. */
const MAX_UNREAD_BYTES = 4 * 2 ** 20
/** Past this many unanswered messages the socket is not read. */
const MAX_CALLS_IN_FLIGHT = 64
const PING_MS = 30_000
const INTERNAL_ERROR = 1011

let document: ReturnType<typeof openRpcDocument> | undefined

/** The methods that HTTP and WebSocket share. */
export function invoker(running: RunningApp, access: Access, signal: AbortSignal): Invoke {
  return async (method, params) => {
    if (method === 'rpc.discover') return { result: (document ??= openRpcDocument()) }
    if (!SUBSCRIPTION_METHODS.has(method)) return running.call(method, params, { access, signal })
    return { error: { code: 'unknown_method', message: `${method} needs a WebSocket.` } }
  }
}

/** Serves JSON-RPC and subscriptions on one accepted WebSocket. */
export function serveSocket(socket: WebSocket, running: RunningApp, access: Access): void {
  const gone = new AbortController()
  const invokeShared = invoker(running, access, gone.signal)
  const send = (text: string) => new Promise<void>((resolve) => socket.send(text, () => resolve()))
  let unread = 0
  let inFlight = 0

  const subscriptions = new Subscriptions(running, {
    async notify(params) {
      const text = JSON.stringify({ jsonrpc: '2.0', method: 'subscription', params })
      if (unread > MAX_UNREAD_BYTES) return socket.terminate()
      unread += text.length
      await send(text)
      unread -= text.length
    },
    fail: (error) => socket.close(INTERNAL_ERROR, toErrorData(error).code),
  })

  socket.on('message', async (data) => {
    if (++inFlight >= MAX_CALLS_IN_FLIGHT) socket.pause()
    const answered = Promise.withResolvers<void>()
    const reply = await answer(String(data), async (method, params) => {
      try {
        if (method === 'subscribe') return { result: await subscriptions.subscribe(params, answered.promise) }
        if (method === 'unsubscribe') return { result: subscriptions.unsubscribe(params) }
      } catch (error) {
        return { error: toErrorData(error) }
      }
      return invokeShared(method, params)
    })
    const sent = reply && send(JSON.stringify(reply))
    answered.resolve()
    await sent
    if (--inFlight < MAX_CALLS_IN_FLIGHT) socket.resume()
  })

  // A peer that has vanished shows itself only when it is written to.
  const pinging = setInterval(() => socket.ping(), PING_MS).unref()
  socket.on('error', () => socket.terminate())
  socket.on('close', () => {
    clearInterval(pinging)
    subscriptions.close()
    gone.abort()
  })
}
