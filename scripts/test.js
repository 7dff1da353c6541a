// "npm test", once the dependencies are installed: builds, finds a browser, and runs the unit, built-program and GUI tests.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { hasDisplay, provideElectron } from '../src/main/hosts/cli/electron-program.ts'
import { attempt, build, ROOT, run } from './prepare.js'

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

const isOnPath = (name) => process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, name)))

async function provideBrowser() {
  if ((hasDisplay() && (await provideElectron(console.log))) || BROWSERS.some(isOnPath)) return
  const canUseApt = isOnPath('apt-get') && process.getuid() === 0
  const env = { DEBIAN_FRONTEND: 'noninteractive' }
  if (canUseApt && attempt('apt-get update -qq && apt-get install -y -qq chromium', { env }) === 0) return
  run('playwright install chromium')
}

build()
await provideBrowser()
// Every test file and child process would otherwise compile the same sources again.
const env = { NODE_COMPILE_CACHE: join(ROOT, 'node_modules', '.cache', 'compiled') }
const codes = ['vitest run --project unit --project built', 'playwright test'].map((command) =>
  attempt(command, { env }),
)
process.exit(Math.max(...codes))
