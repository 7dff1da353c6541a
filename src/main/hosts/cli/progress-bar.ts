import { inert } from './readable.ts'

const WIDTH = 24
const CLEAR_LINE = '\r\u001b[2K'

/** One line on standard error, and only on a terminal. */
export class ProgressBar {
  #shown = false

  show(step: string, done: number, total: number): void {
    if (!process.stderr.isTTY || total === 0) return
    const share = Math.min(done / total, 1)
    const bar = '█'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '░')
    const line = `${bar} ${String(Math.floor(share * 100)).padStart(3)}% ${inert(step)}`
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1))
    this.#shown = true
  }

  clear(): void {
    if (this.#shown) process.stderr.write(CLEAR_LINE)
    this.#shown = false
  }
}
