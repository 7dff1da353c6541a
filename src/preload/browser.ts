// The bridge of browser mode. The host serves it as one script, so it imports types only.
import type { AppEvent } from '../shared/api/events.ts'
import type { Bridge, Reply, ShellEvent } from '../shared/bridge.ts'

const RETRY_MS = 1000
const DISCONNECTED: Reply<never> = {
  error: {
    code: 'disconnected',
    message:
      'This page is not connected to Sotto. Check that it is running, and open the newest link that it printed.',
  },
}

const listeners = new Set<(event: AppEvent | ShellEvent) => void>()
const waiting = new Map<number, (reply: Reply<never>) => void>()
const emit = (event: AppEvent | ShellEvent) => listeners.forEach((listener) => listener(event))
let lastId = 0

/** Trades the link's one-time token for a session, which lives as long as this tab. */
async function openSession(): Promise<string> {
  const token = new URLSearchParams(location.search).get('token')
  if (token) {
    history.replaceState(null, '', location.pathname + location.hash)
    const headers = { 'content-type': 'application/json' }
    const response = await fetch('/session', { method: 'POST', headers, body: JSON.stringify(token) })
    if (response.ok) sessionStorage.setItem('session', (await response.json()).session)
  }
  return sessionStorage.getItem('session') ?? ''
}

function receive({ data }: MessageEvent<string>): void {
  const { id, params, result, error } = JSON.parse(data)
  if (params) return emit(params.result)
  waiting.get(id)?.(
    error ? { error: { ...error.data, message: error.message } } : { result: result as never },
  )
  waiting.delete(id)
}

function connect(session: string): Promise<WebSocket | undefined> {
  return new Promise((resolve) => {
    const socket = new WebSocket(`ws://${location.host}/`, `sotto.token.${session}`)
    socket.onmessage = receive
    socket.onopen = () => {
      socket.send(JSON.stringify({ jsonrpc: '2.0', method: 'subscribe', params: ['all'] }))
      resolve(socket)
      emit({ name: 'connection', data: { open: true } })
    }
    socket.onclose = () => {
      resolve(undefined)
      waiting.forEach((settle) => settle(DISCONNECTED))
      waiting.clear()
      emit({ name: 'connection', data: { open: false } })
      setTimeout(() => (connection = connect(session)), RETRY_MS)
    }
  })
}

let connection = openSession()
  .catch(() => '')
  .then(connect)

const bridge: Bridge = {
  host: 'browser',
  async call(method, params) {
    // Electron's bridge throws on a Vue proxy; so does this.
    const plain = structuredClone(params)
    const socket = await connection
    if (socket?.readyState !== WebSocket.OPEN) return DISCONNECTED
    const id = ++lastId
    socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params: plain }))
    return new Promise<Reply<never>>((resolve) => waiting.set(id, resolve))
  },
  onEvent(listener) {
    listeners.add(listener)
    return () => listeners.delete(listener)
  },
  copy: (text) => navigator.clipboard.writeText(text),
  async saveFile(file) {
    const { name, base64 } = structuredClone(file)
    const text = atob(base64)
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at))
    const href = URL.createObjectURL(new Blob([bytes]))
    Object.assign(document.createElement('a'), { href, download: name }).click()
    URL.revokeObjectURL(href)
    return true
  },
  async notify(notice) {
    const { title, body } = structuredClone(notice)
    if ((await Notification.requestPermission()) === 'granted') new Notification(title, { body })
  },
}

Object.assign(window, { sotto: Object.freeze(bridge) })
