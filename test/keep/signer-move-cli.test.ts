import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { cliAt } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'
import { until } from '../support/until.ts'

async function serve(cli) {
  const node = cli.start(['node', 'run', '--wallet', 'main'])
  onTestFinished(() => node.stop())
  await node.line('invite')
  return node
}

test('the signing moves between two servers, though both are killed as it is accepted', async () => {
  const [old, next] = [cliAt(), cliAt()]
  await Promise.all([old, next].map((cli) => cli.json('wallet', 'create', 'main')))
  await old.json('network', 'found', 'Co-op', '--wallet', 'main', '--supply', '1000000')
  const nodes = [await serve(old)]
  await next.json('network', 'join', await nodes[0].line('invite'))
  const { address } = await next.json('address')
  await old.json('pay', address, '5000', '--yes', '--wait')
  expect((await next.run(['signer', 'prepare'])).stdout).toContain('sotto validator register')
  await next.json('validator', 'register', 'Bakery', '--stake', '2000', '--yes', '--wait')
  await old.json('signer', 'offer', 'Bakery', '--yes', '--wait')
  const accept = ['signer', 'accept', '--yes']
  expect(await next.run(accept)).toMatchObject({ code: 1, stderr: expect.stringContaining('sotto node run') })

  nodes.push(await serve(next))
  await old.json('provider', 'add', (await next.json('node', 'status')).url)
  await next.json(...accept)
  await Promise.all(nodes.map((node) => node.stop('SIGKILL')))
  await serve(old)
  await serve(next)
  await until(async () => (await old.run(['signer'])).stdout.includes('can be switched off for good'))
  expect(await next.json('node', 'status')).toMatchObject({ signing: true, hold: null })
  expect(await old.json('pay', address, '1', '--yes', '--wait')).toMatchObject({ status: 'confirmed' })
})

test('a network on rules 1 is told to upgrade first', async () => {
  const home = scratchFolder()
  const release = join(import.meta.dirname, '../fixtures/homes/0.1.0')
  cpSync(join(release, 'home'), home, { recursive: true })
  const { default: facts } = await import(join(release, 'facts.json'), { with: { type: 'json' } })
  const { run } = cliAt(home, { env: { SOTTO_PASSWORD: facts.password } })
  const { code, stderr } = await run(['signer', 'prepare', '--wallet', 'founder'])
  expect([code, stderr]).toEqual([1, expect.stringContaining('sotto network upgrade')])
})
