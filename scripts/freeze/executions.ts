// Pins what each block reads and does, for each frozen chain that has no such file yet.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { executionOf, FIXTURES, frozenChains, readFrozenChain } from '../../test/support/frozen-chains.ts'
import { newFixture, writeJson } from './target.ts'

for (const name of frozenChains()) {
  if (existsSync(join(FIXTURES, 'executions', name))) continue
  writeJson(newFixture(`executions/${name}`), executionOf(readFrozenChain(name)))
}
