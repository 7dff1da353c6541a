import { dirname, join } from 'node:path'

const forShell = (path: string) => `'${path.replaceAll("'", `'\\''`)}'`

/** Puts what Chromium or the system's loader said in plain words. */
export function explainAbort(log: string, electron: string): string {
  if (log.includes('Running as root without')) {
    return 'It does not run as the administrator (root). To get the window, start Sotto as an ordinary user.'
  }
  if (/SUID sandbox helper|setuid sandbox|No usable sandbox|move to new namespace/.test(log)) {
    const helper = forShell(join(dirname(electron), 'chrome-sandbox'))
    return (
      'This system does not let its protective sandbox start, as is usual from Ubuntu 24.04 on. ' +
      `To get the window, run this once and start Sotto again:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`
    )
  }
  const library = /error while loading shared libraries: ([^\s:]+)/.exec(log)?.[1]
  if (library) return `This computer lacks the system library ${library}. To get the window, install that.`
  if (/Missing X server|platform failed to initialize/.test(log)) return 'The display could not be reached.'
  return 'Electron, the program that draws it, stopped as it was starting.'
}
