// Plain JavaScript that Node 20 can run: it finds the newer Node that Sotto itself needs.
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** The database addon crashes older ones. */
const OLDEST_NODE = 22

/** The `node` package's program, which is an optional dependency. */
export function packagedNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'))
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).find(existsSync)
  } catch {
    return undefined
  }
}

export const isRecentEnough = () => Number.parseInt(process.versions.node) >= OLDEST_NODE

export function explainOldNode() {
  console.error(
    `Sotto needs Node ${OLDEST_NODE} or later, and its own copy of Node is not installed. ` +
      'Upgrade Node, or install Sotto again without --omit=optional and --ignore-scripts.',
  )
  process.exit(1)
}

/** Runs a script under another Node, and ends as it ends. The child watches the channel for our death. */
export function handOver(node, script, args) {
  const child = spawn(node, [script, ...args], { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] })
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code)
    process.removeAllListeners(signal)
    process.kill(process.pid, signal)
  })
}
