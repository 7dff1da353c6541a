import { once } from 'node:events'
import { expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { startApp } from '../../../../test/support/app.ts'
import { until } from '../../../../test/support/until.ts'
import { startRpcServer } from './server.ts'

it('drops a subscriber that does not read, and keeps one that does', async () => {
  const { app } = await startApp()
  const server = await startRpcServer(app, {
    listen: { host: '127.0.0.1', port: 0 },
    tokens: new Map([['t', 'read']]),
  })
  const [slow, quick] = await Promise.all(
    [0, 1].map(async () => {
      const socket = new WebSocket(server.url, 'sotto.token.t')
      await once(socket, 'open')
      socket.send(JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'subscribe', params: ['progress'] }))
      await once(socket, 'message')
      return socket
    }),
  )
  let late = 0
  slow.on('message', () => late++).pause()
  const sent = 64
  for (let done = 0; done < sent; done++) {
    app.events.emit('progress', { task: 't', step: 'x'.repeat(2 ** 19), done, total: sent })
    await once(quick, 'message')
  }
  slow.resume()
  await until(() => slow.readyState === WebSocket.CLOSED)
  expect(late).toBeLessThan(sent)
  expect(quick.readyState).toBe(WebSocket.OPEN)
  await server.close()
  await app.close()
})
