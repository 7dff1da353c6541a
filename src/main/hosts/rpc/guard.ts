import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import type { Access } from '../../../shared/api/method.ts'
import { bareHost } from '../../../shared/host.ts'

/** A browser cannot set headers on a WebSocket, so it offers its token as a subprotocol. */
const TOKEN_PROTOCOL = 'sotto.token.'

export interface Refusal {
  status: number
  code: string
  message: string
}

const digest = (text: string) => createHash('sha256').update(text).digest()
export const sameToken = (a: string, b: string) => timingSafeEqual(digest(a), digest(b))

/** Keeps web pages out: by Origin, and by Host against DNS rebinding, which needs a name. */
export function checkSource({ headers }: IncomingMessage, listensOn: string): Refusal | undefined {
  const name = bareHost(URL.parse(`http://${headers.host ?? ''}`)?.hostname ?? '')
  if (name !== 'localhost' && name !== listensOn.toLowerCase() && !isIP(name)) {
    return { status: 403, code: 'foreign_host', message: 'Reach Sotto by its IP address, or as localhost.' }
  }
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
    return { status: 403, code: 'foreign_origin', message: 'Web pages may not call the wallet API.' }
  }
  return undefined
}

export function checkJsonPost({ method, headers }: IncomingMessage): Refusal | undefined {
  if (method !== 'POST') return { status: 405, code: 'not_post', message: 'Send JSON-RPC by POST.' }
  if (/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) return undefined
  return { status: 415, code: 'not_json', message: 'Send the header Content-Type: application/json.' }
}

export const NO_TOKEN: Refusal = {
  status: 401,
  code: 'unauthorized',
  message: 'Send the token from rpc.token as a Bearer token or as the Basic password.',
}

function offeredToken({ headers }: IncomingMessage): string | undefined {
  const [, scheme, value] = /^(Bearer|Basic) +(\S+)$/i.exec(headers.authorization ?? '') ?? []
  if (value && scheme!.toLowerCase() === 'bearer') return value
  if (value)
    return Buffer.from(value, 'base64')
      .toString()
      .replace(/^[^:]*:/, '')
  const protocols = headers['sec-websocket-protocol']?.split(/\s*,\s*/)
  return protocols?.find((protocol) => protocol.startsWith(TOKEN_PROTOCOL))?.slice(TOKEN_PROTOCOL.length)
}

export function accessOf(request: IncomingMessage, tokens: ReadonlyMap<string, Access>): Access | undefined {
  const offered = offeredToken(request)
  return offered === undefined ? undefined : [...tokens].find(([token]) => sameToken(token, offered))?.[1]
}
