import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'

const ROOT = join(import.meta.dirname, '../..')
const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(join(ROOT, folder, name), 'latin1'))

it('udx-native makes no external ArrayBuffer, which Electron forbids, on any desktop', () => {
  const binaries = filesIn('node_modules/udx-native/prebuilds', '.node')
  expect(binaries.length).toBeGreaterThanOrEqual(6)
  for (const binary of binaries) {
    const imports = binary.match(/(napi|node_api)_create_\w+/g).join(' ')
    expect(imports).toContain('napi_create_reference')
    expect(imports).not.toContain('external')
  }
})

it('the DHT stays out of the bundles, and is loaded only on demand', () => {
  const bundles = filesIn('out/main', '.js').join('\n')
  expect(new Set(bundles.match(/(from |import\()"(hyperdht|blind-relay|udx-native)"/g))).toEqual(
    new Set(['import("hyperdht"', 'import("blind-relay"']),
  )
})
