import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { startProgram } from '../support/cli.ts'

it.runIf(process.platform === 'linux')(
  "the founder's address changes: members find the new one, pass on only that, and pay",
  async () => {
    const program = join(import.meta.dirname, 'moving-founder.ts')
    const scenario = startProgram(['unshare', '--map-root-user', '--net', process.execPath, program])
    onTestFinished(() => scenario.stop('SIGKILL'))
    const { code, stdout, stderr } = await scenario.ended
    expect(code, stderr).toBe(0)
    expect(JSON.parse(stdout)).toEqual({
      invited: ['10.7.0.2'],
      status: 'confirmed',
      left: expect.closeTo(30, 8),
    })
  },
)
