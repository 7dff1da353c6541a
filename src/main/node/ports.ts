import { once } from 'node:events'
import { createServer, type AddressInfo, type Server } from 'node:net'
import { SottoError } from '../../shared/errors.ts'

/** Starts listening, and returns the port. The error names it. */
export async function listenOn(server: Server, host: string, port: number): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening')
    return (server.address() as AddressInfo).port
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    const problem = code === 'EADDRINUSE' ? 'is taken by another program' : `cannot be used (${message})`
    throw new SottoError('port_unavailable', `Port ${port} of ${host} ${problem}. Choose another.`, { cause })
  }
}

/** Checks that a port is free or, given 0, finds one that is. For a program that binds it later. */
export async function freePort(host = '127.0.0.1', port = 0): Promise<number> {
  const server = createServer((socket) => socket.destroy())
  const bound = await listenOn(server, host, port)
  await once(server.close(), 'close')
  return bound
}
