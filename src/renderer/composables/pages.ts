import { computed, reactive, ref, watch, type WatchSource } from 'vue'
import { useQuery, type Query } from './query.ts'

const LARGEST_PAGE = 100

interface Pages<Row> extends Query<Row[]> {
  hasMore: boolean
  more(): Promise<void>
}

interface PageOptions {
  subject?: WatchSource<unknown>
  refresh?: WatchSource<unknown>
  size?: number
}

/** A list that grows by cursor. A refresh fetches again as many rows as are shown. */
export function usePages<Row extends { id: string }>(
  load: (paging: { limit: number; starting_after?: string }) => Promise<{ data: Row[]; hasMore: boolean }>,
  { subject, refresh, size = 25 }: PageOptions = {},
): Pages<Row> {
  const hasMore = ref(false)
  let wanted = size
  let stale = true

  const query: Query<Row[]> = useQuery(
    async () => {
      let rows = stale ? [] : (query.data ?? [])
      stale = false
      for (let more = true; more && rows.length < wanted;) {
        const limit = Math.min(LARGEST_PAGE, wanted - rows.length)
        const page = await load({ limit, starting_after: rows.at(-1)?.id })
        rows = [...rows, ...page.data]
        more = hasMore.value = page.hasMore
      }
      return rows
    },
    { subject },
  )

  function reload() {
    stale = true
    return query.reload()
  }

  function more() {
    wanted = (query.data?.length ?? 0) + size
    return query.reload()
  }

  if (subject) watch(subject, () => (wanted = size), { flush: 'sync' })
  if (refresh) watch(refresh, reload)

  return reactive({
    data: computed(() => query.data),
    error: computed(() => query.error),
    hasMore,
    more,
    reload,
  })
}
