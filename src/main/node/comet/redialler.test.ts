import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { expect, it, onTestFinished } from 'vitest'
import { until } from '../../../../test/support/until.ts'
import { Redialler } from './redialler.ts'

const ID = 'ab'.repeat(20)

/** Says its name to each caller, and keeps what they say. */
async function listener(name) {
  const calls = []
  const server = createServer((socket) => {
    const call = { socket, heard: '' }
    calls.push(call)
    socket.on('data', (data) => (call.heard += data)).on('error', () => {})
    socket.write(name)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return { calls, port: server.address().port }
}

async function joined() {
  const [own, peer] = [await listener('own'), await listener('peer')]
  const state = { connected: [], asked: [] }
  const redialler = new Redialler({
    listen: { host: '0.0.0.0', port: own.port },
    connected: async () => state.connected,
    async wanted(isAlone) {
      state.asked.push(isAlone)
      return [`${ID}@localhost:${peer.port}`]
    },
  })
  onTestFinished(() => redialler.close())
  await redialler.round()
  await until(() => own.calls[0]?.heard === 'peer' && peer.calls[0].heard === 'own')
  return { own, peer, state, redialler }
}

it('joins a missing peer to the engine, keeps the call while the engine has it, and ends it on closing', async () => {
  const { own, peer, state, redialler } = await joined()
  state.connected = [ID]
  await redialler.round()
  peer.calls[0].socket.write(' again')
  await until(() => own.calls[0].heard === 'peer again')
  expect([peer.calls.length, state.asked]).toEqual([1, [true, false]])
  redialler.close()
  await until(() => own.calls[0].socket.closed && peer.calls[0].socket.closed)
})

it('drops a call that another than the peer answered, and dials again', async () => {
  const { own, peer, state, redialler } = await joined()
  state.connected = ['cd'.repeat(20)]
  await redialler.round()
  await until(() => own.calls[0].socket.closed && own.calls[1]?.heard === 'peer')
  expect(peer.calls).toHaveLength(2)
})

it('passes on the end of a call, from either side', async () => {
  const { own, peer, redialler } = await joined()
  peer.calls[0].socket.resetAndDestroy()
  await until(() => own.calls[0].socket.closed)
  await redialler.round()
  ;(await until(() => own.calls[1])).socket.end()
  await until(() => peer.calls[1].socket.closed)
})

it('dials nobody once it is closed, though a round was under way', async () => {
  const { peer, redialler } = await joined()
  const round = redialler.round()
  redialler.close()
  await round
  // A call from the round would have come before this one.
  connect(peer.port, 'localhost').end('last')
  await until(() => peer.calls.at(-1).heard === 'last')
  expect(peer.calls).toHaveLength(2)
})
