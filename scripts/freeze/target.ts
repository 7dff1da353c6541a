import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const ROOT = join(import.meta.dirname, '../..')
export const { version: VERSION } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

/** The path of a new fixture. One that exists is never remade. */
export function newFixture(name) {
  const target = join(ROOT, 'test/fixtures', name)
  if (existsSync(target)) throw new Error(`${target} is frozen already.`)
  mkdirSync(dirname(target), { recursive: true })
  return target
}

export function writeJson(path, value) {
  writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`)
  console.log(`Frozen in ${path}.`)
}
