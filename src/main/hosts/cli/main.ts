import { CommanderError } from 'commander'
import { toErrorData, type ErrorData } from '../../../shared/errors.ts'
import { createProgram } from './program.ts'
import { inert } from './readable.ts'

const REFUSED = 1
const BAD_INPUT = 2
const isBadInput = ({ code }: ErrorData) =>
  /^(usage$|no_home$|invalid_params$|invalid_config$|unreadable)/.test(code)

async function main(args: string[]): Promise<void> {
  const words = args.includes('--self-test') ? ['app', 'self-test', ...args] : args
  try {
    await createProgram().parseAsync(words, { from: 'user' })
  } catch (thrown) {
    // Commander has written its own message, or the help that was asked for.
    const isUsage = thrown instanceof CommanderError
    if (isUsage && thrown.exitCode === 0) return
    const error = isUsage ? { code: 'usage', message: usageMessage(thrown) } : toErrorData(thrown)
    if (args.includes('--json')) process.stdout.write(`${JSON.stringify({ error })}\n`)
    if (!isUsage) process.stderr.write(`sotto: ${error.message.split('\n').map(inert).join('\n')}\n`)
    process.exitCode = isBadInput(error) ? BAD_INPUT : REFUSED
  }
}

const usageMessage = ({ code, message }: CommanderError) =>
  code === 'commander.help' ? 'Name a command; --help lists them.' : message.replace(/^error: /, '')

// A reader such as "head" may close the pipe early.
process.stdout.on('error', () => {})
await main(process.argv.slice(2))
