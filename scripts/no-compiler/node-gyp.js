#!/usr/bin/env node
// better-sqlite3 ships its binaries, and says "gypfile": false. A lockfile does not keep that field, so npm sees only
// a binding.gyp and runs "node-gyp rebuild", which needs Python and make even to build nothing. npm looks for
// node-gyp in node_modules/.bin before it takes its own, and finds this. The real package, which electron-builder
// brings, wants that place too: npm gives it to the name that sorts first.
import { readFileSync } from 'node:fs'

const { name, gypfile } = JSON.parse(readFileSync('package.json', 'utf8'))
if (gypfile !== false) {
  console.error(`${name} has to be compiled, but Sotto must install with Node and npm alone.`)
  process.exit(1)
}
