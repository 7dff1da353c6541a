// The real app in a process of its own, which answers calls from its parent until it is killed.
import { startApp } from '../../src/main/app/app.ts'
import { toErrorData } from '../../src/shared/errors.ts'

try {
  const app = await startApp({ home: process.argv[2], flags: { 'wallet.autoLockMinutes': 0 } })
  await app.startNetworks()
  process.on('message', async ({ id, method, params }) => {
    const reply = await app.call(method, params, { access: 'write' })
    if (process.connected) process.send({ id, ...reply })
  })
  process.on('disconnect', () => app.close())
  process.send({ id: 0, result: {} })
} catch (error) {
  process.send({ id: 0, error: toErrorData(error) }, () => process.disconnect())
}
