// Release 0.1.0, taken out of this repository's history and built, to run beside the working tree.
import { execFileSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')
const COMMIT = '9eed7c7'
const FOLDER = join(ROOT, '.tools/releases', COMMIT)

const lockedIn = (folder) => JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8')).packages

/** Whether the working tree has each package that the release runs on, at the release's version. */
function canSharePackages(folder) {
  const ours = lockedIn(ROOT)
  return Object.entries(lockedIn(folder)).every(
    ([path, { version, dev }]) => path === '' || dev || ours[path]?.version === version,
  )
}

const run = (folder, program, ...args) => execFileSync(program, args, { cwd: folder })

/** Unpacks its source into `folder`, unless it is there already. */
export function unpackRelease(folder) {
  if (existsSync(join(folder, 'src/main/crypto/kernel/generated'))) return folder
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const input = execFileSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: 2 ** 28 })
  execFileSync('tar', ['-x', '-C', folder], { input })
  if (canSharePackages(folder)) {
    symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(folder, 'node_modules'), 'junction')
  } else run(folder, 'npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund')
  run(folder, process.execPath, 'scripts/build-kernel.ts')
  return folder
}

/** The command that starts it. It is built on first use, and again when the packages that it shares have changed. */
export function releasedCommand() {
  const stamp = join(FOLDER, 'built')
  const wanted = () => (canSharePackages(FOLDER) ? realpathSync(join(ROOT, 'node_modules')) : 'its own')
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted()) {
    rmSync(FOLDER, { recursive: true, force: true })
    run(unpackRelease(FOLDER), 'npm', 'exec', '--no', '--', 'electron-vite', 'build', '--logLevel', 'error')
    writeFileSync(stamp, wanted())
  }
  return [process.execPath, join(FOLDER, 'bin/sotto.js')]
}
