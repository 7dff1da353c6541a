import { createInterface } from 'node:readline/promises'
import { Writable } from 'node:stream'
import { SottoError } from '../../../shared/errors.ts'

export const canPrompt = () => process.stdin.isTTY === true && process.stderr.isTTY === true

async function ask(question: string, echo: boolean): Promise<string> {
  const output = echo ? process.stderr : new Writable({ write: (_chunk, _encoding, done) => done() })
  const terminal = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 })
  if (!echo) process.stderr.write(question)
  try {
    return await terminal.question(question)
  } catch {
    throw new SottoError('cancelled', 'Cancelled. Nothing was done.')
  } finally {
    terminal.close()
    if (!echo) process.stderr.write('\n')
  }
}

export const askSecret = (question: string) => ask(`${question}: `, false)
export const askLine = (question: string) => ask(`${question}: `, true)
export const askYesOrNo = async (question: string) =>
  /^y(es)?$/i.test((await ask(`${question} [y/N] `, true)).trim())
