import { shallowReactive } from 'vue'
import { call, onEvent } from '../api.ts'

export interface Task {
  /** Set while a call runs. */
  name: string | undefined
  progress: { step: string; done: number; total: number } | undefined
  run<T>(work: (task: string) => Promise<T>): Promise<T>
  cancel(): Promise<void>
}

/** Names a long call, so that its progress can be shown and it can be cancelled. */
export function useTask(): Task {
  const task: Task = shallowReactive<Task>({
    name: undefined,
    progress: undefined,
    async run(work) {
      task.name = crypto.randomUUID()
      try {
        return await work(task.name)
      } finally {
        task.name = task.progress = undefined
      }
    },
    async cancel() {
      if (task.name) await call('task.cancel', { task: task.name })
    },
  })
  onEvent('progress', (progress) => progress.task === task.name && (task.progress = progress))
  return task
}
