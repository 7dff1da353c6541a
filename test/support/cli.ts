import { spawn } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratchFolder } from './scratch.ts'
import { until } from './until.ts'

export const LAUNCHER = join(import.meta.dirname, '../../bin/sotto.js')
export const CLI_PASSWORD = 'correct horse battery'

const children = new Set()
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')))

/** Starts a program, and gathers what it prints. With `group`, a stop reaches its children too, as Ctrl-C does. */
export function startProgram(
  [program, ...args],
  { env = {}, input = '', cwd = undefined, group = false } = {},
) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, detached: group })
  children.add(child)
  child.stdin.on('error', () => {}).end(input)
  const running = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    ended: new Promise((resolve) => {
      child.on('close', (code, signal) => {
        children.delete(child)
        resolve({ code, signal, stdout: running.stdout, stderr: running.stderr })
      })
    }),
    /** The value of the last line that begins with `name: `, once there is one. */
    line: (name, timeout = undefined) =>
      until(
        () => {
          const value = [...running.stdout.matchAll(new RegExp(`^${name}: (.*)\\n`, 'gm'))].at(-1)?.[1]
          if (!value && !children.has(child)) throw new Error(`It ended before "${name}:". ${running.stderr}`)
          return value
        },
        `a line "${name}:"`,
        timeout,
      ),
    stop(signal = 'SIGTERM') {
      if (group && children.has(child)) process.kill(-child.pid, signal)
      else child.kill(signal)
      return running.ended
    },
  }
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text))
  return running
}

/** The built command line on one home. */
export function cliAt(home = scratchFolder(), { command = [process.execPath, LAUNCHER], env = {} } = {}) {
  const start = (args, options = {}) =>
    startProgram([...command, '--home', home, ...args], {
      ...options,
      env: { SOTTO_PASSWORD: CLI_PASSWORD, ...env, ...options.env },
    })
  const run = (args, options = {}) => start(args, options).ended
  /** The result of a command that must succeed. */
  async function json(...args) {
    const { code, stdout, stderr } = await run(['--json', ...args])
    if (code !== 0) throw new Error(`"sotto ${args.join(' ')}" ended with ${code}: ${stderr}${stdout}`)
    return JSON.parse(stdout)
  }
  return { home, start, run, json }
}

/** Calls the wallet API that a running program serves at `api` for `home`. A refusal is thrown, with its `code`. */
export async function callApi({ home, api }, method, params = {}) {
  const headers = {
    authorization: `Bearer ${readFileSync(join(home, 'rpc.token'), 'utf8')}`,
    'content-type': 'application/json',
  }
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
  const { result, error } = await (await fetch(api, { method: 'POST', headers, body })).json()
  if (error) throw Object.assign(new Error(`${method}: ${error.message}`), { code: error.data?.code })
  return result
}
