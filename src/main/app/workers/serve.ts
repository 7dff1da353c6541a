import { toErrorData } from '../../../shared/errors.ts'
import type { JobContext, JobReply, JobRequest, Progress } from './job.ts'

const PROGRESS_INTERVAL_MS = 50

type JobTable = Record<string, (input: never, context: JobContext) => unknown>

function contextFor({ cancelled, progressPort }: JobRequest): JobContext {
  let reportedAt = -Infinity
  return {
    progress(done, total) {
      if (!progressPort || (done < total && performance.now() - reportedAt < PROGRESS_INTERVAL_MS)) return
      reportedAt = performance.now()
      progressPort.postMessage({ done, total } satisfies Progress)
    },
    throwIfAborted() {
      if (Atomics.load(cancelled, 0) !== 0) throw new Error('The job was cancelled.')
    },
  }
}

/** The worker's side of the pool. It replies with errors as plain data, since a clone loses their codes. */
export function serve(table: JobTable): (request: JobRequest) => Promise<JobReply> {
  return async (request) => {
    try {
      const job = Object.hasOwn(table, request.name) ? table[request.name] : undefined
      if (!job) throw new Error(`There is no job named ${request.name}.`)
      const context = contextFor(request)
      context.throwIfAborted()
      return { output: await job(request.input as never, context) }
    } catch (error) {
      return { error: toErrorData(error) }
    }
  }
}
