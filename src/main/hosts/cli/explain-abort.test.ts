import { expect, it } from 'vitest'
import { explainAbort } from './explain-abort.ts'

// What Electron, Chromium and the system's loader print.
it.each([
  ['FATAL: Running as root without --no-sandbox is not supported.', 'as an ordinary user'],
  ['The setuid sandbox is not running as root. Common causes:', 'sandbox start'],
  ['FATAL: No usable sandbox!', `sudo chmod 4755 '/the co-op'\\''s/chrome-sandbox'`],
  ['electron: error while loading shared libraries: libnss3.so: cannot open', 'system library libnss3.so.'],
  ['ERROR: Missing X server or $DISPLAY', 'display could not be reached'],
])('explains "%s"', (log, words) => {
  expect(explainAbort(log, "/the co-op's/electron")).toContain(words)
})
