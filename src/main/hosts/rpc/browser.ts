import { readFile } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Access } from '../../../shared/api/method.ts'
import type { RunningApp } from '../../app/app.ts'
import { newToken } from '../../app/home.ts'
import { builtPath, headersFor, rendererFile } from '../renderer-files.ts'
import { checkJsonPost, sameToken } from './guard.ts'
import { readBody, refuse, sendJson, startRpcServer, type RpcServer } from './server.ts'

/** Opening the app in one tab more than this ends the oldest tab's session. */
const MAX_SESSIONS = 16
const BRIDGE = '/bridge.js'

export interface BrowserOptions {
  port: number
  /** Called with each one-time link: at the start, and again whenever one is used. */
  onLink(link: string): void
}

/** Serves the built renderer on loopback. A page trades the link's token for a session of its own. */
export async function startBrowserMode(running: RunningApp, options: BrowserOptions): Promise<RpcServer> {
  const sessions = new Map<string, Access>()
  let ticket = newToken()

  async function openSession(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const offered = checkJsonPost(request) ? undefined : await readBody(request, 200)
    if (!offered || !sameToken(offered, JSON.stringify(ticket))) {
      return refuse(response, { status: 403, code: 'link_used', message: 'This link has been used already.' })
    }
    ticket = newToken()
    const session = newToken()
    sessions.set(session, 'write')
    if (sessions.size > MAX_SESSIONS) sessions.delete(sessions.keys().next().value!)
    sendJson(response, 200, { session })
    announce()
  }

  async function pages(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    const path = request.url!.split('?')[0]!
    if (path === '/session') await openSession(request, response)
    else if (path === BRIDGE) {
      const bridge = await readFile(builtPath('preload', 'browser.cjs'))
      response.writeHead(200, headersFor(BRIDGE)).end(bridge)
    } else {
      const file = await rendererFile(path)
      if (!file) response.writeHead(404).end()
      else response.writeHead(200, file.headers).end(path === '/' ? withBridge(String(file.body)) : file.body)
    }
    return true
  }

  const listen = { host: '127.0.0.1', port: options.port }
  const server = await startRpcServer(running, { listen, tokens: sessions, pages })
  const announce = () => options.onLink(`${server.url}/?token=${ticket}`)
  announce()
  return server
}

/** Module scripts run in order, so the bridge is there before the app starts. */
const withBridge = (html: string) =>
  html.replace('<script', `<script type="module" src="${BRIDGE}"></script>\n    <script`)
