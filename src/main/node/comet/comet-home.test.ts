import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { clearUnfinishedDatabases } from './comet-home.ts'

it('removes a database whose creation was cut short, and none that may hold anything', () => {
  const home = scratchFolder()
  const folders = {
    'blockstore.db': ['LOCK', 'LOG', 'MANIFEST-000000'],
    'state.db': ['CURRENT', 'MANIFEST-000000'],
    'evidence.db': ['000002.ldb'],
    'cs.wal': ['wal'],
  }
  for (const [folder, files] of Object.entries(folders)) {
    mkdirSync(join(home, 'data', folder), { recursive: true })
    for (const file of files) writeFileSync(join(home, 'data', folder, file), '')
  }
  clearUnfinishedDatabases(home)
  expect(readdirSync(join(home, 'data')).sort()).toEqual(['cs.wal', 'evidence.db', 'state.db'])
})
