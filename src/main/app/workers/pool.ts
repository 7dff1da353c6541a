import { availableParallelism } from 'node:os'
import { extname } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import { Tinypool } from 'tinypool'
import { fromErrorData, SottoError } from '../../../shared/errors.ts'
import type { JobReply, JobRequest, Progress } from './job.ts'
import type { JobInput, JobName, JobOutput } from './jobs.ts'
import { Scheduler } from './scheduler.ts'

/** Each thread has its own heap and tables, so memory bounds the pool on a large machine. */
const MAX_SIZE = 6
/** Left to itself, V8 grows each busy thread's young heap by some 30 MB for little gain. */
const YOUNG_HEAP_MB = 6
/**
 * For every thread, this one too. Where memory is plentiful, V8 lets garbage reach three times what is live, and
 * a long sync makes it double this thread's young heap, with the pages that wait there to be collected.
 */
const HEAP_FLAGS = ['--heap-growing-percent=25', '--semi-space-growth-factor=1']
const IDLE_THREAD_MS = 120_000
/** How long a cancelled job may run on before its thread is ended. */
const CANCEL_GRACE_MS = 2_000
/** How long closing waits for a thread that is still loading. */
const LOAD_GRACE_MS = 30_000

export interface RunOptions {
  /** Aborting rejects the call at once, with the code `cancelled`. */
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

export interface PoolOptions {
  size?: number
  /** The module that serves the jobs. */
  entry?: URL
}

const cancellation = () => new SottoError('cancelled', 'The work was cancelled before it finished.')

/** worker.ts beside this file, or in the build worker.js beside this chunk. */
function defaultEntry(): URL {
  const here = new URL(import.meta.url)
  return new URL(`worker${extname(here.pathname)}`, here)
}

/** Runs heavy jobs off the main thread. Threads start on demand, and idle ones keep no process alive. */
export class WorkerPool {
  /** How many jobs of one name run at once. One more thread is kept for jobs of other names. */
  readonly size: number
  readonly #entry: URL
  readonly #scheduler: Scheduler
  readonly #closing = new AbortController()
  readonly #sent = new Set<AbortController>()
  /** For each thread, when it has loaded its modules or failed to. */
  readonly #loads = new WeakMap<object, Promise<unknown>>()
  #threads: Tinypool | undefined

  constructor(options: PoolOptions = {}) {
    this.size = options.size ?? Math.min(availableParallelism(), MAX_SIZE)
    this.#entry = options.entry ?? defaultEntry()
    this.#scheduler = new Scheduler(this.size + 1)
  }

  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options: RunOptions = {},
  ): Promise<JobOutput<Name>> {
    const signal = AbortSignal.any([this.#closing.signal, ...(options.signal ? [options.signal] : [])])
    if (signal.aborted) return Promise.reject(cancellation())
    return new Promise((resolve, reject) => {
      const cancel = () => reject(cancellation())
      signal.addEventListener('abort', cancel, { once: true })
      this.#runScheduled(name, input, { ...options, signal })
        .then((reply) => {
          if ('error' in reply) reject(fromErrorData(reply.error))
          else resolve(reply.output as JobOutput<Name>)
        }, reject)
        .finally(() => signal.removeEventListener('abort', cancel))
    })
  }

  /** Cancels every job and ends the threads. */
  async close(): Promise<void> {
    this.#closing.abort()
    const threads = this.#threads
    this.#threads = undefined
    if (!threads) return
    // V8 aborts the whole process if a thread is ended while it loads modules that have a top-level await.
    for (const thread of threads.threads) thread.ref?.()
    const loaded = Promise.all(threads.threads.map((thread) => this.#loads.get(thread)))
    await Promise.race([loaded, pause(LOAD_GRACE_MS, undefined, { ref: false })])
    await threads.destroy()
  }

  async #runScheduled(name: string, input: unknown, options: RunOptions & { signal: AbortSignal }) {
    await this.#scheduler.acquire(name, options.signal)
    try {
      options.signal.throwIfAborted()
      return await this.#send(name, input, options)
    } finally {
      this.#scheduler.release(name)
    }
  }

  async #send(name: string, input: unknown, { signal, onProgress }: RunOptions & { signal: AbortSignal }) {
    const threads = (this.#threads ??= this.#start())
    const cancelled = new Int32Array(new SharedArrayBuffer(4))
    const termination = new AbortController()
    this.#sent.add(termination)
    let grace: NodeJS.Timeout | undefined
    const cancel = () => {
      Atomics.store(cancelled, 0, 1)
      grace = setTimeout(() => termination.abort(), CANCEL_GRACE_MS).unref()
    }
    signal.addEventListener('abort', cancel, { once: true })

    const channel = onProgress && new MessageChannel()
    const report = (progress: Progress) => signal.aborted || onProgress?.(progress)
    channel?.port1.on('message', report)
    const request: JobRequest = { name, input, cancelled, progressPort: channel?.port2 }
    const transferList = (channel ? [channel.port2] : []) as never
    try {
      const running = threads.run(request, { signal: termination.signal, transferList })
      this.#watchLoads(threads)
      const reply: JobReply = await running
      // The reply travels on another port and may overtake the last reports.
      for (let last; channel && (last = receiveMessageOnPort(channel.port1));) report(last.message)
      return reply
    } catch (error) {
      throw termination.signal.reason ?? error
    } finally {
      this.#sent.delete(termination)
      signal.removeEventListener('abort', cancel)
      clearTimeout(grace)
      channel?.port1.close()
    }
  }

  /** Tinypool starts threads only within `run`. Each says when it is ready, and gets no job before. */
  #watchLoads({ threads }: Tinypool): void {
    for (const thread of threads.filter((each) => !this.#loads.has(each))) {
      const loaded = new Promise((resolve) =>
        ['message', 'exit'].forEach((name) => thread.once(name, resolve)),
      )
      this.#loads.set(thread, loaded)
    }
  }

  #start(): Tinypool {
    for (const flag of HEAP_FLAGS) setFlagsFromString(flag)
    const threads = new Tinypool({
      filename: this.#entry.href,
      minThreads: 0,
      maxThreads: this.size + 1,
      idleTimeout: IDLE_THREAD_MS,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
      // A thread blocked in Atomics.wait runs no idle-time collection, and so holds on to its garbage.
      useAtomics: false,
    })
    // A thread that fails to load leaves its job queued for ever, so fail the jobs under way with its error.
    threads.on('error', (error) => this.#sent.forEach((job) => job.abort(error)))
    return threads
  }
}
