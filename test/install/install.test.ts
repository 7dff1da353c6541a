import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { cliAt } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'
import { bareHost, freshClone, NO_WINDOW, ROOT } from './bare-host.ts'

function install(host, what) {
  const project = scratchFolder()
  writeFileSync(join(project, 'package.json'), '{"private": true}')
  host.run('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', what], project)
  return project
}

function packedFile() {
  const host = bareHost()
  const folder = scratchFolder()
  const printed = host.run('npm', ['pack', '--silent', '--pack-destination', folder], ROOT)
  return { host, source: join(folder, printed.split('\n').at(-1)) }
}

/** npm prepares this from our lockfile. Version 10, which comes with Node 20 and 22, ignores "allowScripts". */
function gitUrl() {
  const npm = join(install(bareHost(), 'npm@10'), 'node_modules/.bin/npm')
  // Git's own scripts use the other three.
  const more = ['git', 'sed', 'basename', 'uname']
  return { host: bareHost({ more, npm }), source: `git+${pathToFileURL(ROOT)}` }
}

it.each([
  ['a packed file', packedFile],
  ['a git URL', gitUrl],
])('installs from %s with only Node and npm, and makes a payment', async (_, prepare) => {
  const { host, source } = prepare()
  const project = install(host, source)
  console.log(
    `Installed with Node ${host.run('node', ['--version'])} and npm ${host.run('npm', ['--version'])}.`,
  )
  expect(existsSync(join(project, 'node_modules/sotto/src'))).toBe(false)

  const installed = { command: [join(project, 'node_modules/.bin/sotto')], env: host.env }
  const [founder, member] = [cliAt(undefined, installed), cliAt(undefined, installed)]
  expect((await founder.json('--self-test')).ok).toBe(true)
  for (const cli of [founder, member]) await cli.json('wallet', 'create', 'w')
  await founder.json('network', 'found', 'Installed', '--wallet', 'w', '--supply', '100')

  const app = founder.start(['app', ...NO_WINDOW])
  expect(await (await fetch(await app.line('open'))).text()).toContain('<title>Sotto</title>')
  await member.json('network', 'join', (await founder.json('network', 'invite')).link)
  await founder.json('pay', (await member.json('address')).address, '7', '--yes', '--wait')
  expect((await member.json('balance')).spendable).toBe('7')

  // Killing the launcher outright must free the home too.
  await app.stop('SIGKILL')
  expect((await founder.json('wallet', 'list')).data).toMatchObject([{ state: 'closed' }])
})

it('says what to do when it is built without its tools, as in a global install from a git URL', () => {
  expect(() => bareHost().run('npm', ['pack', '--silent'], freshClone())).toThrow(/npm pack URL/)
})
