import { shallowReactive, watch, type WatchSource } from 'vue'
import { toErrorData, type ErrorData } from '../../shared/errors.ts'

export interface Query<T> {
  data: T | undefined
  error: ErrorData | undefined
  reload(): Promise<void>
}

interface QueryOptions {
  /** What the answer is about. When it changes, the old answer is dropped at once. */
  subject?: WatchSource<unknown>
  /** When this changes the answer is fetched again, and the old one stays in view meanwhile. */
  refresh?: WatchSource<unknown>
}

/** Keeps the answer of `load` current. One request runs at a time, so a burst of changes costs two. */
export function useQuery<T>(load: () => Promise<T>, { subject, refresh }: QueryOptions = {}): Query<T> {
  const query = shallowReactive<Query<T>>({ data: undefined, error: undefined, reload })
  let generation = 0
  let wanted = false
  let running: Promise<void> | undefined

  async function drain() {
    while (wanted) {
      wanted = false
      const asked = generation
      const outcome = await load().then(
        (data) => ({ data, error: undefined }),
        (error: unknown) => ({ data: undefined, error: toErrorData(error) }),
      )
      if (asked === generation) Object.assign(query, outcome)
    }
    running = undefined
  }

  function reload() {
    wanted = true
    return (running ??= drain())
  }

  if (subject) {
    watch(subject, () => {
      generation++
      Object.assign(query, { data: undefined, error: undefined })
      void reload()
    })
  }
  if (refresh) watch(refresh, reload)
  void reload()
  return query
}
