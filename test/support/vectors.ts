import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const ROOT = join(import.meta.dirname, '../../../shared/vectors')

/** Use as `describe.skipIf(vectorsAbsent)`. Under .ci/run nothing skips, so a missing file fails. */
export const vectorsAbsent = !existsSync(ROOT) && !process.env.REQUIRE_VECTORS
if (vectorsAbsent) console.warn('Skipping the tests on outside data: ../shared/vectors is absent.')

const vectorPath = (name) => join(ROOT, name)
export const readVector = (name) => JSON.parse(readFileSync(vectorPath(name), 'utf8'))
export const listVectors = (folder) =>
  vectorsAbsent ? [] : readdirSync(vectorPath(folder)).map((name) => join(folder, name))
