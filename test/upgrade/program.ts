import { callApi, cliAt } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'

/** `sotto node run` with its wallet API, in a process of its own. Without `command` it is this tree's program. */
export async function runProgram({ home = scratchFolder(), command, wallet = 'member' } = {}) {
  const cli = cliAt(home, { command })
  const running = cli.start(['--rpc-port', '0', 'node', 'run'])
  const api = await running.line('api')
  const call = (method, params) => callApi({ home, api }, method, params)
  const ask = (method, params) => call(method, { wallet, ...params })
  return { home, cli, call, ask, close: () => running.stop() }
}
