// A worker that goes on loading until the test sends it shared memory, in which it then marks its end.
import { once } from 'node:events'
import { BroadcastChannel } from 'node:worker_threads'

const channel = new BroadcastChannel('slow-worker')
const answer = once(channel, 'message')
channel.postMessage('loading')
const [{ data: cells }] = await answer
channel.close()
Atomics.store(cells, 0, 1)

export { default } from './pool-worker.ts'
