import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type AddressInfo, type Server } from 'node:net'
import { LRUCache } from 'lru-cache'
import { SottoError } from '../../shared/errors.ts'

export type ListenAddress = { host: string; port: number } | { path: string }

/** Starts listening. The error names the port or the socket. */
export async function listenAt(server: Server, address: ListenAddress): Promise<void> {
  try {
    await once(server.listen(address), 'listening')
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    const place = 'path' in address ? address.path : `Port ${address.port} of ${address.host}`
    const problem = code === 'EADDRINUSE' ? 'is taken by another program' : `cannot be used (${message})`
    throw new SottoError('port_unavailable', `${place} ${problem}. Choose another.`, { cause })
  }
}

/** Returns the port, which the system chooses if it is 0. */
export async function listenOn(server: Server, host: string, port: number): Promise<number> {
  await listenAt(server, { host, port })
  return (server.address() as AddressInfo).port
}

/** Throws unless the port is free. For a program that binds it later. */
export async function checkPort(host: string, port: number): Promise<number> {
  const server = createServer((socket) => socket.destroy())
  const bound = await listenOn(server, host, port)
  await once(server.close(), 'close')
  return bound
}

/** A chosen port is often bound only later, so being free does not show that it is nobody's. */
const chosen = new LRUCache<number, true>({ max: 1000 })

/** A free port below the ranges that systems give to outgoing connections, so that it stays free. */
export async function choosePort(host = '127.0.0.1'): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const port = randomInt(10_240, 32_768)
    if (chosen.has(port)) continue
    chosen.set(port, true)
    try {
      return await checkPort(host, port)
    } catch (error) {
      if (attempt >= 20) throw error
    }
  }
}
