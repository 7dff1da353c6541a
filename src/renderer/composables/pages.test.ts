import { expect, test } from 'vitest'
import { nextTick, ref } from 'vue'
import { until } from '../../../test/support/until.ts'
import { pageOf } from '../../shared/api/paging.ts'
import { usePages } from './pages.ts'

const rowsOf = (prefix, count) => Array.from({ length: count }, (_, index) => ({ id: `${prefix}${index}` }))

test('grows by cursor, and a refresh keeps as many rows while new ones arrive', async () => {
  let all = rowsOf('old', 250)
  const refresh = ref(0)
  const pages = usePages(async (paging) => pageOf(all, paging), { refresh, size: 120 })
  await until(() => pages.data)
  await pages.more()
  expect(pages.data).toEqual(all.slice(0, 240))

  all = [...rowsOf('new', 3), ...all]
  refresh.value++
  await until(() => pages.data[0].id === 'new0')
  expect(pages.data).toEqual(all.slice(0, 240))
  await pages.more()
  expect(pages).toMatchObject({ data: all, hasMore: false })
})

test('never shows a late answer about the previous subject', async () => {
  const subject = ref('first')
  const answers = []
  const load = (paging) => {
    const page = pageOf(rowsOf(subject.value, 2), paging)
    return new Promise((resolve) => answers.push(() => resolve(page)))
  }
  const pages = usePages(load, { subject })
  subject.value = 'second'
  await nextTick()
  answers[0]()
  await until(() => answers[1])
  expect(pages.data).toBeUndefined()
  answers[1]()
  expect(await until(() => pages.data)).toEqual(rowsOf('second', 2))
})
