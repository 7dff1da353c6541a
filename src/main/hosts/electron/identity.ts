import { app } from 'electron'

/** The installer gives its shortcuts this id, and Windows groups windows and admits notifications by it. */
const APP_ID = 'org.sotto.wallet'

/** Linux needs no call: Electron reads `desktopName` from package.json. */
export function identifyApp(): void {
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID)
}
