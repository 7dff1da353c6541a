import type { MessagePort } from 'node:worker_threads'
import type { ErrorData } from '../../../shared/errors.ts'

export interface Progress {
  done: number
  total: number
}

/** A job's second argument. */
export interface JobContext {
  progress(done: number, total: number): void
  /** Call between steps. A cancelled job that never does costs its worker a restart. */
  throwIfAborted(): void
}

/** What the pool sends to a worker. */
export interface JobRequest {
  name: string
  input: unknown
  /** Shared memory, since a busy worker reads no messages. Its one cell is set to cancel the job. */
  cancelled: Int32Array
  progressPort: MessagePort | undefined
}

export type JobReply = { output: unknown } | { error: ErrorData }
