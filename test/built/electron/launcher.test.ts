// "sotto app" with a script in the place of Electron's binary.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { cliAt } from '../../support/cli.ts'
import { scratchFolder } from '../../support/scratch.ts'
import { until } from '../../support/until.ts'

const STAND_IN = `exec '${process.execPath}' '${join(import.meta.dirname, 'program.ts')}' "$@"`

function openWith(script, { env = {}, mode = 0o755 } = {}) {
  const dist = scratchFolder()
  writeFileSync(join(dist, 'electron'), `#!/bin/sh\nulimit -c 0\n${script}\n`, { mode })
  const electron = { ELECTRON_OVERRIDE_DIST_PATH: dist, ELECTRON_SKIP_BINARY_DOWNLOAD: '1', DISPLAY: 'none' }
  return cliAt().start(['app', '--no-open'], { env: { ...electron, ...env } })
}

describe.runIf(process.platform === 'linux')('"sotto app"', () => {
  it.each([
    [
      'the sandbox helper',
      'echo "FATAL: The SUID sandbox helper binary was found, but is not configured correctly." >&2; kill -TRAP $$',
      /Ubuntu 24\.04.*\n {2}sudo chown root '\/.*\/chrome-sandbox' && sudo chmod 4755 '/,
    ],
    // The child keeps standard error open for as long as the launcher lives.
    ['no stated reason', 'tail -f /dev/null --pid $PPID & kill -SEGV $$', /stopped as it was starting/],
    ['a file that cannot be run', '', /cannot run Electron/, 0o644],
  ])('explains an abort over %s, and opens browser mode', async (_, script, words, mode = undefined) => {
    const app = openWith(script, { mode })
    expect(await (await fetch(await app.line('open'))).text()).toContain('<title>Sotto</title>')
    expect(await app.stop()).toMatchObject({ code: 0, stderr: expect.stringMatching(words) })
  })

  it.each([
    ['a quit, though ELECTRON_RUN_AS_NODE was set', { ELECTRON_RUN_AS_NODE: '1' }, 0, /window is open/],
    ['a second instance', { STAND_IN: 'second instance' }, 0, /^$/],
    ['a crash once the window was open', { STAND_IN: 'crash' }, 1, /window is open/],
    ["an error of Sotto's own", { SOTTO_LOG_LEVEL: 'loud' }, 1, /cannot start: .*log/i],
  ])('opens no browser mode after %s', async (_, env, code, words) => {
    const app = openWith(STAND_IN, { env })
    await expect(app.line('open')).rejects.toThrow(/It ended/)
    expect(await app.ended).toMatchObject({ code, stderr: expect.stringMatching(words) })
    expect(app.stderr).not.toContain('browser mode')
  })

  it('opens no browser mode when it is stopped while Electron starts', async () => {
    const app = openWith('trap "exit 1" TERM; echo starting >&2; while :; do sleep 0.1; done')
    await until(() => app.stderr.includes('starting'))
    expect(await app.stop()).toMatchObject({ stdout: '', stderr: 'starting\n' })
  })
})
