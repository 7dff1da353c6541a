import { spawn, type ChildProcess } from 'node:child_process'
import { createInterface } from 'node:readline'
import type { Writable } from 'node:stream'

const MAX_LINE = 1000
/** How long CometBFT has to stop by itself. */
const GRACE_MS = 5000

/**
 * The shell becomes the program, and leaves behind a watcher on a pipe from this process. If this process
 * dies, even by SIGKILL, the pipe closes without a line and the watcher ends the program. Windows needs no
 * watcher: Node's children are in a job that ends with it.
 */
const WITH_WATCHER = '(read -r line <&3 || kill -9 $$) >/dev/null 2>&1 & exec "$0" "$@" 3<&-'

/** One run of the CometBFT program. */
export class CometChild {
  /** Resolves, to a description of how it ended, once it has. */
  readonly ended: Promise<string>
  readonly #child: ChildProcess

  constructor(program: string, home: string, onLine: (line: string) => void) {
    const args = ['start', '--home', home]
    // Variables with these prefixes would override the configuration that we wrote.
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(CMT|TM)/.test(name)))
    // A group of its own keeps Ctrl-C from reaching it before the ledger is ready to stop.
    this.#child =
      process.platform === 'win32'
        ? spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true })
        : spawn('/bin/sh', ['-c', WITH_WATCHER, program, ...args], {
            env,
            stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
            detached: true,
          })
    const { stdout, stderr, stdio } = this.#child
    const watcher = (stdio[3] as Writable | undefined)?.on('error', () => {})
    for (const input of [stdout!, stderr!]) {
      createInterface({ input }).on('line', (line) => onLine(line.slice(0, MAX_LINE)))
    }
    this.#child.on('exit', () => watcher?.end('\n'))
    this.ended = new Promise((resolve) => {
      this.#child.on('error', (error) => resolve(error.message))
      this.#child.on('close', (code, signal) => resolve(signal ?? `exit code ${code}`))
    })
  }

  async stop(): Promise<void> {
    this.#child.kill('SIGTERM')
    const force = setTimeout(() => this.#child.kill('SIGKILL'), GRACE_MS)
    await this.ended
    clearTimeout(force)
  }
}
