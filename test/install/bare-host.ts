// A computer with Node and npm, and no Python, make or compiler.
import { execFileSync } from 'node:child_process'
import { existsSync, realpathSync, symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { scratchFolder } from '../support/scratch.ts'

export const ROOT = realpathSync(join(import.meta.dirname, '../..'))

/** On Linux it is enough that the bare host has no display. */
export const NO_WINDOW = process.platform === 'linux' ? [] : ['--browser', '--no-open']

/** The host's own program, and not this checkout's. */
const find = (name) =>
  process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .map((folder) => join(folder, name))
    .find(existsSync)

/** What npm has told this run, and the ways of naming a Python to node-gyp. */
const UNSET = /^(npm_(?!config_(registry|cache))|PYTHON$|NODE_GYP_|(WAYLAND_)?DISPLAY$)/i

/** `more` names further programs on PATH, and `npm` is another one than the host's. */
export function bareHost({ more = [], npm = find('npm') } = {}) {
  const PATH = scratchFolder()
  for (const name of ['node', 'sh', ...more]) symlinkSync(find(name), join(PATH, name))
  symlinkSync(npm, join(PATH, 'npm'))
  const unset = Object.keys(process.env).filter((name) => UNSET.test(name))
  const env = { ...process.env, ...Object.fromEntries(unset.map((name) => [name, undefined])), PATH }
  const run = (program, args, cwd) => execFileSync(program, args, { cwd, env, encoding: 'utf8' }).trim()
  return { env, run }
}

/** Of the last commit. */
export function freshClone() {
  const folder = join(scratchFolder(), 'a clone')
  execFileSync('git', ['clone', '--quiet', ROOT, folder])
  return folder
}
