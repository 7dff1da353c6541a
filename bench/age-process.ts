// One computer of the ageing benchmark, run from the source at `root`: the release's, or the working tree's.
// It answers each `{method, params}` of its parent with `{result}` or `{error}`.

import { randomBytes as random } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const { role, root, folder } = JSON.parse(process.argv[2])
const load = (path) => import(pathToFileURL(join(root, path)).href)

/** A full node that serves the ledger in `folder`, and signs nothing. */
async function provider() {
  const { FullNode } = await load('src/main/node/full-node.ts')
  const { checkProofs } = await load('src/main/ledger/transaction/proof-check.ts')
  const { silentLog } = await load('test/support/scratch.ts')
  const node = new FullNode({
    ...{ folder, log: silentLog, now: Date.now, random, onEngine() {} },
    genesis: new Uint8Array(readFileSync(join(folder, 'genesis.bin'))),
    keys: { consensus: random(32), peer: random(32) },
    workers: { size: 1, check: async (tasks) => checkProofs(tasks, random) },
  })
  return (method) =>
    method === 'close' ? node.close() : node.listen('127.0.0.1', 0).then(({ port }) => port)
}

async function member() {
  const { startApp } = await load('src/main/app/app.ts')
  const app = await startApp({ home: folder, flags: { 'node.port': '0' } })
  await app.startNetworks()
  return (method, params) => (method === 'close' ? app.close() : app.api(method, params))
}

const answer = await { provider, member }[role]()
process.on('disconnect', () => process.exit())
process.on('message', ({ method, params }) =>
  answer(method, params).then(
    (result) => process.send({ result }),
    (error) => process.send({ error: error.stack }),
  ),
)
process.send({})
