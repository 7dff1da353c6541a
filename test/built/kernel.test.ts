import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/scratch.ts'

const SOTTO = join(import.meta.dirname, '../../bin/sotto.js')

test('the built app runs the kernel and libsodium, in worker threads too', () => {
  const output = execFileSync(process.execPath, [
    SOTTO,
    '--home',
    scratchFolder(),
    '--json',
    'app',
    'self-test',
  ])
  expect(JSON.parse(output).checks).toEqual(
    expect.arrayContaining([
      { name: 'kernel', ok: true, detail: 'wasm' },
      { name: 'sodium', ok: true, detail: 'sodium-native' },
      { name: 'workers', ok: true, detail: expect.stringContaining('wasm kernel') },
    ]),
  )
})
