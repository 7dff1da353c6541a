// The source of release 0.1.0, taken out of git, to be measured beside the working tree.

import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '..')
const RELEASE = '9eed7c7'
const PATHS = ['package.json', 'src/main', 'src/shared', 'test/support', 'scripts']

/** Unpacks it into `folder`, unless it is there already. It runs on the working tree's packages. */
export function unpackRelease(folder) {
  if (existsSync(join(folder, 'src/main/crypto/kernel/generated'))) return folder
  mkdirSync(folder, { recursive: true })
  const input = execFileSync('git', ['archive', RELEASE, ...PATHS], { cwd: ROOT, maxBuffer: 2 ** 28 })
  execFileSync('tar', ['-x', '-C', folder], { input })
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction')
  execFileSync(process.execPath, ['scripts/build-kernel.ts'], { cwd: folder })
  return folder
}
