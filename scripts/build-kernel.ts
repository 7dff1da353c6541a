// Compiles the AssemblyScript kernel into a module that holds its bytes, which Node and the bundler both load.

import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { unrolledSource } from './kernel-unrolled.ts'

const KERNEL = join(import.meta.dirname, '../src/main/crypto/kernel')
const OUTPUT = join(KERNEL, 'generated/wasm.ts')
const FLAGS = [
  ...['--enable', 'simd,relaxed-simd', '--runtime', 'stub', '--use', 'abort='],
  // The full optimiser reorders the products, which makes them spill from the registers and run far slower.
  ...['--optimizeLevel', '0', '--runPasses', 'inlining,precompute'],
  // Keeps the names of functions for profiles.
  '--debug',
]

function readSources(): Record<string, string> {
  const folder = join(KERNEL, 'assembly')
  const written = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')])
  return { ...Object.fromEntries(written), 'unrolled.ts': unrolledSource() }
}

async function compile(sources: Record<string, string>): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc')
  let binary: Uint8Array | undefined
  const { error, stderr } = await main(['exports.ts', '--outFile', 'kernel.wasm', ...FLAGS], {
    readFile: (name) => sources[basename(name)] ?? null,
    writeFile: (_name, contents) => void (binary = contents as Uint8Array),
    listFiles: () => [],
  })
  if (error || !binary) throw new Error(`The kernel did not compile.\n${stderr.toString()}`, { cause: error })
  return binary
}

const sources = readSources()
const digest = createHash('sha256')
  .update(JSON.stringify([FLAGS, sources]))
  .digest('hex')
const header = `// Made by scripts/build-kernel.ts from sources with the digest ${digest}.\n`

if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, 'utf8').startsWith(header)) {
  const base64 = Buffer.from(await compile(sources)).toString('base64')
  mkdirSync(dirname(OUTPUT), { recursive: true })
  // Renamed into place, so that a process starting meanwhile never reads half a file.
  const draft = `${OUTPUT}.${process.pid}`
  writeFileSync(draft, `${header}export const KERNEL_BASE64: string = '${base64}'\n`)
  renameSync(draft, OUTPUT)
}
