import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { newSignerState, writeSignerFile } from '../../src/main/node/signer/signer-file.ts'
import { cliAt } from '../support/cli.ts'
import { copyHome } from '../support/signer.ts'
import { until } from '../support/until.ts'

test("a signer's copy opens its wallet, says why it neither pays nor serves, and signs on --yes", async () => {
  const original = cliAt()
  await original.json('wallet', 'create', 'main')
  await original.json('network', 'found', 'Co-op', '--wallet', 'main', '--supply', '1000')
  const { run, json, start } = cliAt(copyHome(original.home))
  const { address } = await json('address')
  const pay = ['pay', address, '1', '--yes']
  expect(await run(pay)).toMatchObject({ code: 1, stderr: expect.stringContaining('sotto network recover') })

  const node = start(['node', 'run'])
  onTestFinished(() => node.stop())
  await until(() => /Not serving "Co-op": .*copied.*sotto network recover/.test(node.stderr))
  const recover = ['network', 'recover', '--wallet', 'main', '--wait-seconds', '0']
  expect(await run(recover)).toMatchObject({ code: 1, stderr: expect.stringContaining('add --yes') })
  expect(await json(...recover, '--yes')).toMatchObject({ signing: true, hold: null })
  await until(() => node.stderr.includes('in order again'))
  expect(await json(...pay, '--wait')).toMatchObject({ status: 'confirmed' })
})

test('--yes alone does not give up another history', async () => {
  const { home, run, json } = cliAt()
  await json('wallet', 'create', 'main')
  await json('network', 'found', 'Co-op', '--wallet', 'main', '--supply', '1000')
  const [id] = readdirSync(join(home, 'networks'))
  writeSignerFile(join(home, 'networks', id), { ...newSignerState('forked'), rivalHeight: 9 })
  const recover = ['network', 'recover', '--wait-seconds', '0', '--yes']
  expect(await run(recover)).toMatchObject({ code: 1, stderr: expect.stringContaining('add --abandon') })
  expect(await json(...recover, '--abandon')).toMatchObject({ signing: true, hold: null })
})
