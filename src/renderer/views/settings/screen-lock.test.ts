import { expect, it } from 'vitest'
import { screenLockNote } from './screen-lock.ts'

it.each([
  ['electron', 'X11; Linux x86_64', /^On Linux, locking the screen does not lock/],
  ['electron', 'Windows NT 10.0; Win64; x64', /also lock when the screen locks/],
  ['electron', 'Macintosh; Intel Mac OS X 10_15_7', /also lock when the screen locks/],
  ['browser', 'Windows NT 10.0; Win64; x64', /^In a browser, locking the screen does not lock/],
])('says what a locked screen does under %s on %s', (host, system, words) => {
  expect(screenLockNote(host, `Mozilla/5.0 (${system}) AppleWebKit/537.36`)).toMatch(words)
})
