import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { cliAt, startProgram } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'
import { bareHost, freshClone, NO_WINDOW } from './bare-host.ts'

const INSTALL_MS = 600_000

it('starts from a fresh clone with only Node and npm, and pays a payroll', async () => {
  const { env, run } = bareHost()
  const clone = freshClone()
  const inClone = { command: [join(clone, 'bin/sotto.js')], env }
  const [treasurer, baker, miller] = [1, 2, 3].map(() => cliAt(undefined, inClone))

  const app = startProgram(['npm', 'start', '--', '--home', treasurer.home, ...NO_WINDOW], {
    cwd: clone,
    env,
    group: true,
  })
  onTestFinished(() => app.stop())
  const link = await app.line('open', INSTALL_MS)
  expect(await (await fetch(link)).text()).toContain('<title>Sotto</title>')

  for (const cli of [treasurer, baker, miller]) await cli.json('wallet', 'create', 'w')
  await treasurer.json('network', 'found', 'Our Co-op', '--wallet', 'w', '--supply', '10000')
  const invite = await treasurer.json('network', 'invite')
  for (const cli of [baker, miller]) await cli.json('network', 'join', invite.link)
  const addressOf = async (cli) => (await cli.json('address')).address
  const payroll = join(scratchFolder(), 'payroll.csv')
  const rows = [
    'address,amount,memo',
    `${await addressOf(baker)},1450,Wages for March`,
    `${await addressOf(miller)},1210.5,Wages for March`,
    `${await addressOf(baker)},35.25,Travel`,
  ]
  writeFileSync(payroll, `${rows.join('\n')}\n`)
  await treasurer.json('pay', '--file', payroll, '--yes', '--wait')

  expect((await baker.json('balance')).spendable).toBe('1485.25')
  expect((await miller.json('balance')).spendable).toBe('1210.5')
  expect((await miller.json('history')).data).toMatchObject([
    { status: 'confirmed', memo: 'Wages for March' },
  ])

  // The next start installs nothing.
  expect(run('node', ['scripts/is-installed.js'], clone)).toBe('')
})

// Windows cannot delete a program that is running. This "npm ci" names those that run from node_modules.
it.runIf(process.platform === 'linux').each(['start', 'test'])(
  '"npm %s" has left the Node in node_modules before it reinstalls',
  async (script) => {
    const clone = freshClone()
    const tools = join(clone, 'node_modules/.bin')
    mkdirSync(tools, { recursive: true })
    copyFileSync(process.execPath, join(tools, 'node'))
    const npm = '#!/bin/sh\necho "npm $1"; readlink /proc/[0-9]*/exe | grep -F "$PWD"; exit 7\n'
    writeFileSync(join(tools, 'npm'), npm, { mode: 0o755 })
    const { env } = bareHost({ more: ['readlink', 'grep'] })
    const { code, stdout } = await startProgram(['npm', '--silent', script], { cwd: clone, env }).ended
    expect([code, stdout]).toEqual([7, 'Installing dependencies…\nnpm ci\n'])
  },
)
