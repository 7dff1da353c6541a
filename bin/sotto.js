#!/usr/bin/env node
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { explainOldNode, handOver, isRecentEnough, packagedNode } from './runtime.js'

const program = new URL('../out/main/cli.js', import.meta.url)

if (!existsSync(program)) {
  console.error('Sotto is not built yet. Run "npm install" and "npm run build" in its folder.')
  process.exit(1)
} else if (isRecentEnough()) {
  // A launcher that was killed outright takes this process with it.
  process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'))
  process.channel?.unref()
  await import(program)
} else {
  handOver(packagedNode() ?? explainOldNode(), fileURLToPath(import.meta.url), process.argv.slice(2))
}
