import { once } from 'node:events'
import { BroadcastChannel } from 'node:worker_threads'
import { expect, onTestFinished, test } from 'vitest'
import { until } from '../../../../test/support/until.ts'
import { WorkerPool } from './pool.ts'

const TEST_JOBS = new URL('../../../../test/support/pool-worker.ts', import.meta.url)
const sharedCells = () => new Int32Array(new SharedArrayBuffer(8))
const CANCELLED = { code: 'cancelled' }

function startPool(entry) {
  const pool = new WorkerPool({ size: 1, entry })
  onTestFinished(() => pool.close())
  return pool
}

test("the app's jobs run off the main thread, on the kernel and libsodium", async () => {
  const { threadId, ...report } = await startPool().run('selfTest')
  expect(threadId).toBeGreaterThan(0)
  expect(report).toEqual({
    kernel: { backend: 'wasm', ok: true },
    sodium: { backend: 'sodium-native', ok: true },
  })
})

test('progress is thinned out, and its end arrives before the result', async () => {
  const reports = []
  await startPool(TEST_JOBS).run('count', 10_000, { onProgress: (progress) => reports.push(progress) })
  expect(reports.length).toBeLessThan(10_000)
  expect([reports[0].done, reports.at(-1)]).toEqual([1, { done: 10_000, total: 10_000 }])
})

test('a refusal keeps its code and field, and the pool outlives a thread that dies', async () => {
  const pool = startPool(TEST_JOBS)
  await expect(pool.run('refuse')).rejects.toMatchObject({ code: 'invalid_amount', field: 'amount' })
  await expect(pool.run('toString')).rejects.toThrow(/no job named/)
  await expect(pool.run('crash')).rejects.toThrow(/crashed/)
  expect(await pool.run('count', 1)).toBeGreaterThan(0)
})

test('a queue of one kind of job does not hold up another kind', async () => {
  const [pool, cells] = [startPool(TEST_JOBS), sharedCells()]
  const held = [0, 1, 2].map(() => pool.run('hold', cells))
  await until(() => cells[0] > 0)
  await pool.run('count', 1)
  expect(cells[0]).toBe(1)
  Atomics.store(cells, 1, 1)
  expect(await Promise.all(held)).toHaveLength(3)
})

test.each(['hold', 'hang'])(
  'cancelling "%s" frees its thread, and a queued job never starts',
  async (job) => {
    const [pool, cells, controller] = [startPool(TEST_JOBS), sharedCells(), new AbortController()]
    const jobs = [0, 1].map(() => pool.run(job, cells, { signal: controller.signal }))
    await until(() => cells[0] > 0)
    controller.abort()
    await Promise.all(jobs.map((cancelled) => expect(cancelled).rejects.toMatchObject(CANCELLED)))
    await pool.run(job, sharedCells().fill(1))
    expect(cells[0]).toBe(1)
  },
)

test('closing cancels what runs and refuses what follows', async () => {
  const [pool, cells] = [startPool(TEST_JOBS), sharedCells()]
  const running = expect(pool.run('hold', cells)).rejects.toMatchObject(CANCELLED)
  await until(() => cells[0] > 0)
  await pool.close()
  await running
  await expect(pool.run('count', 1)).rejects.toMatchObject(CANCELLED)
})

test('closing lets a thread finish loading before it ends it', async () => {
  const channel = new BroadcastChannel('slow-worker')
  onTestFinished(() => channel.close())
  const [pool, cells] = [startPool(new URL('slow-worker.ts', TEST_JOBS)), sharedCells()]
  const running = expect(pool.run('count', 1)).rejects.toMatchObject(CANCELLED)
  await once(channel, 'message')
  const closing = pool.close()
  await running
  channel.postMessage(cells)
  await closing
  expect(cells[0]).toBe(1)
})

test('a worker that cannot load fails the job', async () => {
  await expect(startPool(new URL('absent.ts', TEST_JOBS)).run('count', 1)).rejects.toThrow(/absent/)
})
