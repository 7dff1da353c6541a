import { threadId } from 'node:worker_threads'
import { serve } from '../../src/main/app/workers/serve.ts'
import { SottoError } from '../../src/shared/errors.ts'

/** Jobs for testing the pool itself. `cells` is shared memory: [jobs started, whether they may end]. */
export default serve({
  count(total, context) {
    for (let done = 1; done <= total; done++) context.progress(done, total)
    return threadId
  },
  hold(cells, context) {
    Atomics.add(cells, 0, 1)
    while (Atomics.wait(cells, 1, 0, 5) !== 'not-equal') context.throwIfAborted()
    return threadId
  },
  hang(cells) {
    Atomics.add(cells, 0, 1)
    Atomics.wait(cells, 1, 0)
  },
  refuse() {
    throw new SottoError('invalid_amount', 'Enter a smaller amount.', { field: 'amount' })
  },
  crash: () =>
    new Promise(() =>
      setImmediate(() => {
        throw new Error('The thread crashed.')
      }),
    ),
})
