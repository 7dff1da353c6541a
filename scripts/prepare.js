// What "npm start" and "npm test" share. Plain JavaScript for Node 20, with no dependency: none may be installed.
import { spawnSync } from 'node:child_process'
import { readdirSync, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

export const modified = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0

/** Runs a command with the project's own tools first on PATH, Node 24 among them. Returns its exit code. */
export function attempt(command, options = {}) {
  const PATH = `${join(ROOT, 'node_modules', '.bin')}${delimiter}${process.env.PATH}`
  const env = { ...process.env, PATH, ...options.env }
  return spawnSync(command, { cwd: ROOT, shell: true, stdio: 'inherit', ...options, env }).status ?? 1
}

export function run(command, options) {
  const code = attempt(command, options)
  if (code !== 0) process.exit(code)
}

export function build() {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).map((name) => join('src', name))
  const built = modified('out/renderer/index.html')
  if ([...sources, 'package-lock.json', 'electron.vite.config.ts'].every((path) => modified(path) < built))
    return
  console.log('Building…')
  run('npm run --silent build')
}
