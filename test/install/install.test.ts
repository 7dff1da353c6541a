import { execFileSync } from 'node:child_process'
import { existsSync, realpathSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { cliAt } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'

const ROOT = realpathSync(join(import.meta.dirname, '../..'))

/** The host as a user has it: its own Node, and none of this checkout's tools or npm's variables. */
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter)
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name)),
  ),
  PATH,
}
const run = (program, args, cwd) => execFileSync(program, args, { cwd, env, encoding: 'utf8' }).trim()

function pack() {
  const folder = scratchFolder()
  return join(folder, run('npm', ['pack', '--silent', '--pack-destination', folder], ROOT).split('\n').at(-1))
}

it.each([
  ['a packed file', pack],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
])('installs from %s outside the checkout, and makes a payment', async (_, source) => {
  const project = scratchFolder()
  writeFileSync(join(project, 'package.json'), '{"private": true}')
  run('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', source()], project)
  console.log(`Installed on a host with Node ${run('node', ['--version'], project)}.`)
  expect(existsSync(join(project, 'node_modules/sotto/src'))).toBe(false)

  const installed = {
    command: [join(project, 'node_modules/.bin/sotto')],
    env: { PATH, DISPLAY: '', WAYLAND_DISPLAY: '' },
  }
  const [founder, member] = [cliAt(undefined, installed), cliAt(undefined, installed)]
  expect((await founder.json('--self-test')).ok).toBe(true)
  for (const cli of [founder, member]) await cli.json('wallet', 'create', 'w')
  await founder.json('network', 'found', 'Installed', '--wallet', 'w', '--supply', '100')

  const app = founder.start(['app', ...(process.platform === 'linux' ? [] : ['--browser', '--no-open'])])
  expect(await (await fetch(await app.line('open'))).text()).toContain('<title>Sotto</title>')
  await member.json('network', 'join', (await founder.json('network', 'invite')).link)
  await founder.json('pay', (await member.json('address')).address, '7', '--yes', '--wait')
  expect((await member.json('balance')).spendable).toBe('7')

  // Killing the launcher outright must free the home too.
  await app.stop('SIGKILL')
  expect((await founder.json('wallet', 'list')).data).toMatchObject([{ state: 'closed' }])
})
