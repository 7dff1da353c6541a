// The commands for a saved ledger, which pass a file of any size to the app a part at a time.
import { accessSync, appendFileSync, constants, openAsBlob, rmSync, statSync } from 'node:fs'
import type { Command } from 'commander'
import { METHODS, type MethodName, type Result } from '../../../shared/api/table.ts'
import { partsOfFile } from '../../../shared/ledger-parts.ts'
import { withReadableFigures } from './figures.ts'
import { readInput, saveOutput } from './files.ts'
import { action, type Invocation } from './invocation.ts'
import { declareParameters, parametersOf, readParameters } from './parameters.ts'
import { readable } from './readable.ts'
import { warn } from './spending.ts'

function isReadableFile(path: string): boolean {
  try {
    accessSync(path, constants.R_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** `readInput` takes a pipe, and names the fault of a path that cannot be read. */
const partsAt = async (path: string) =>
  partsOfFile(
    isReadableFile(path) ? await openAsBlob(path) : new Blob([new Uint8Array(await readInput(path))]),
  )

const base64Of = async (part: Blob) => Buffer.from(await part.arrayBuffer()).toString('base64')

function declare(command: Command, name: MethodName): Command {
  const parameters = parametersOf(METHODS[name]).filter(({ name }) => name !== 'from')
  declareParameters(command.description(METHODS[name].summary), parameters)
  return command
}

const show = (invocation: Invocation, name: MethodName, result: Record<string, unknown>) =>
  invocation.print(result, () => readable(withReadableFigures(METHODS[name].result, result)))

async function save(invocation: Invocation, command: Command): Promise<void> {
  const { network, out } = invocation.options
  const params = await readParameters(command, parametersOf(METHODS['network.saveCopy']))
  await invocation.sync({ network }, { orWarn: true })
  const { file, next, notice, ...end } = await invocation.api('network.saveCopy', params)
  const path = out === '-' ? undefined : saveOutput(file, out)
  const write = ({ base64 }: typeof file) => {
    const bytes = Buffer.from(base64, 'base64')
    return path ? appendFileSync(path, bytes, { flush: true }) : process.stdout.write(bytes)
  }
  try {
    if (!path) write(file)
    for (let from = next; from !== null;) {
      const part = await invocation.api('network.saveCopy', { network, from, to: end.height })
      write(part.file)
      from = part.next
    }
  } catch (error) {
    if (path) rmSync(path, { force: true })
    throw error
  }
  if (path) show(invocation, 'network.saveCopy', { file: path, ...end, notice })
  else warn(invocation, notice ? [notice] : [])
}

async function inspect(invocation: Invocation, { args }: Command): Promise<void> {
  const results = []
  for (const part of await partsAt(args[0]!))
    results.push(await invocation.api('network.inspectCopy', { file: await base64Of(part) }))
  show(invocation, 'network.inspectCopy', results[0]!)
}

async function load(invocation: Invocation, { args }: Command): Promise<void> {
  const { network, join } = invocation.options
  let loaded: Result<'network.loadCopy'> | undefined
  for (const part of await partsAt(args[0]!)) {
    const params = { file: await base64Of(part), network: loaded?.id ?? network, join: !!join }
    const result = await invocation.api('network.loadCopy', params)
    loaded = { ...result, added: result.added + (loaded?.added ?? 0) }
  }
  show(invocation, 'network.loadCopy', loaded!)
}

export const LEDGER_FILE_COMMANDS: Partial<Record<MethodName, (command: Command) => Command>> = {
  'network.saveCopy': (command) =>
    declare(command, 'network.saveCopy')
      .option(
        '-o, --out <path>',
        'The file to write, or - for standard output (default: a suggested name in this folder)',
      )
      .action(action(save)),
  'network.inspectCopy': (command) =>
    declare(command, 'network.inspectCopy').action(action(inspect, 'doWithout')),
  'network.loadCopy': (command) => declare(command, 'network.loadCopy').action(action(load, 'make')),
}
