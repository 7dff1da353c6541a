import { expect, it } from 'vitest'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { readOfflineFile, writeOfflineFile } from './offline-file.ts'

it('refuses a file that is stuffed with values, however sound the rest', () => {
  const random = seededRandom('offline')
  const viewKey = random(32)
  const text = writeOfflineFile('signed', { transactions: [] }, { viewKey, network: 'n', random })
  const read = (file) => readOfflineFile('signed', Buffer.from(file), [{ viewKey }])
  expect(read(text).contents).toEqual({ transactions: [] })
  expect(() => read(text.replace('{', `{"more": [${'{},'.repeat(30_000)}{}],`))).toThrow(/neither a plan/)
})
