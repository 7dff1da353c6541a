// The stand-in as a program for "sotto app" to start. STAND_IN says what happens to it.
import { CHANNELS } from '../../../src/shared/channels.ts'
import { until } from '../../support/until.ts'
import { loadShell } from './load-shell.ts'
import { app, becomeReady, desktop, emitters, invokeFrom, seen } from './stand-in.ts'

if (process.env.ELECTRON_RUN_AS_NODE)
  throw new Error("Under plain Node, 'electron' has no export named 'app'.")

desktop.isFirstInstance = process.env.STAND_IN !== 'second instance'
emitters.app.on('quit', (_event, code) => process.exit(code))
await loadShell()
becomeReady()
await invokeFrom(await until(() => seen.windows[0]?.url), CHANNELS.listening)
if (process.env.STAND_IN === 'crash') process.kill(process.pid, 'SIGKILL')
else app.quit()
