import { cliAt, LAUNCHER } from '../support/cli.ts'
import { until } from '../support/until.ts'

const running = new Set()
export const stopAll = () => Promise.all([...running].map((program) => program.stop()))

/** The built command line, on a computer of the test's internet. */
export function sottoOn({ command }, env = {}) {
  const cli = cliAt(undefined, { command: [...command, process.execPath, LAUNCHER], env })
  /** Starts a command that goes on, and waits for the line that says it serves. */
  async function keep(args, line) {
    const program = cli.start(args)
    running.add(program)
    await program.line(line)
    return program
  }
  return { ...cli, keep }
}

async function withWallet(computer, env) {
  const sotto = sottoOn(computer, env)
  await sotto.json('wallet', 'create', 'main')
  return sotto
}

const settle = async (sotto) => ({
  ...sotto,
  node: await sotto.keep(['node', 'run', '--wallet', 'main'], 'invite'),
  address: (await sotto.json('address')).address,
})

export async function founderOn(computer, env = {}) {
  const sotto = await withWallet(computer, env)
  await sotto.json('network', 'found', 'Harbour Co-op', '--wallet', 'main', '--supply', '10000')
  return settle(sotto)
}

export async function memberOn(computer, link, env = {}) {
  const sotto = await withWallet(computer, env)
  await sotto.json('network', 'join', link)
  return settle(sotto)
}

/** Waits until a provider answers, with no restart and no new invite. */
export const reconnected = (person) =>
  until(async () => (await person.run(['network', 'sync'])).code === 0, 'the network to answer again')

/** Pays, and gives by how much the recipient's own wallet then finds itself richer. */
export async function pay(from, to, amount) {
  const balance = async () => Number((await to.json('balance')).spendable)
  const before = await balance()
  await from.json('pay', to.address, amount, '--yes', '--wait')
  return Math.round(((await balance()) - before) * 1e6) / 1e6
}
