import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { hostAndPort } from '../../src/shared/host.ts'
import { closing } from './light-nodes.ts'

/** A SOCKS5 proxy that notes the names it is asked for, and takes them all to be loopback. */
export async function socksProxy(host = '127.0.0.1') {
  const asked = []
  const sockets = []
  const server = createServer(async (client) => {
    sockets.push(client.on('error', () => {}))
    await once(client, 'data')
    client.write(Uint8Array.of(5, 0))
    const [request] = await once(client, 'data')
    asked.push(request[3] === 3 ? request.subarray(5, -2).toString() : 'an address')
    const target = connect(request.readUInt16BE(request.length - 2), '127.0.0.1', () => {
      client.write(Uint8Array.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0))
      client.pipe(target).pipe(client)
    })
    sockets.push(target.on('error', () => client.destroy()))
  })
  await once(server.listen(0, host), 'listening')
  const close = () => {
    for (const socket of sockets) socket.destroy()
    server.close()
  }
  return closing({ url: `socks5://${hostAndPort(host, server.address().port)}`, asked, close })
}
