// "npm test": installs what is lacking, builds, and runs the unit, built-program and GUI tests.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { attempt, build, install, ROOT, run } from './prepare.js'

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

const isOnPath = (name) => process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, name)))

/** Electron's binary comes from GitHub, which not every machine can reach. Says whether it is there. */
function fetchElectron() {
  const isThere = () => existsSync(join(ROOT, 'node_modules', 'electron', 'path.txt'))
  if (!isThere() && !process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) {
    attempt('node node_modules/electron/install.js', { stdio: 'ignore', timeout: 300_000 })
  }
  return isThere()
}

function provideBrowser() {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY
  if ((hasDisplay && fetchElectron()) || BROWSERS.some(isOnPath)) return
  const canUseApt = isOnPath('apt-get') && process.getuid() === 0
  const env = { DEBIAN_FRONTEND: 'noninteractive' }
  if (canUseApt && attempt('apt-get update -qq && apt-get install -y -qq chromium', { env }) === 0) return
  run('playwright install chromium')
}

install()
build()
provideBrowser()
// Every test file and child process would otherwise compile the same sources again.
const env = { NODE_COMPILE_CACHE: join(ROOT, 'node_modules', '.cache', 'compiled') }
const codes = ['vitest run --project unit --project built', 'playwright test'].map((command) =>
  attempt(command, { env }),
)
process.exit(Math.max(...codes))
