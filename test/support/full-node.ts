import { randomBytes } from 'node:crypto'
import { SottoError } from '../../src/shared/errors.ts'
import { encodeGenesis } from '../../src/main/ledger/genesis/genesis.ts'
import { checkProofs } from '../../src/main/ledger/transaction/proof-check.ts'
import { lightJobs } from '../../src/main/light/jobs.ts'
import { FullNode } from '../../src/main/node/full-node.ts'
import { COIN, consensusSecretOf, TestChain } from './chain.ts'
import { scratchFolder, silentLog } from './scratch.ts'
import { until } from './until.ts'

/** The upstream of a node that has no provider. */
export const alone = {
  ask: () => Promise.reject(new SottoError('no_provider', 'No provider.')),
  onNews: () => () => {},
}

/** A real full node of a test chain's genesis, not yet started. `checked` lists the proofs that it has checked. */
export function openNode(
  chain,
  { folder = scratchFolder(), key = 'founder', upstream = alone, clock = { ahead: 0 } } = {},
) {
  const checked = []
  const opened = Date.now()
  const node = new FullNode({
    folder,
    genesis: encodeGenesis(chain.genesis),
    keys: { consensus: consensusSecretOf(key), peer: consensusSecretOf(`${key}/peer`) },
    log: silentLog,
    now: () => chain.time + Date.now() - opened + clock.ahead,
    random: randomBytes,
    workers: { size: 1, check: async (tasks) => (checked.push(...tasks), checkProofs(tasks, randomBytes)) },
    async checkFault(file) {
      const finding = lightJobs.checkFaultFile(file)
      return finding.valid ? finding : undefined
    },
    upstream,
    cometSettings: () => Promise.reject(new Error('This node has no CometBFT.')),
    onEngine: () => {},
  })
  return Object.assign(node, { checked, folder, clock })
}

/** Submits a transaction, and waits for the header that proves it. */
export async function confirmOn(node, { id, bytes }) {
  await node.submit(bytes)
  const { height } = await until(() => node.application.store.transaction(id))
  await until(() => node.application.archive.height > height)
  return height
}

/** A running node and a test chain, on both of which the founder has paid each of `names`. */
export async function fundedNode(names) {
  const chain = new TestChain()
  const node = openNode(chain)
  await node.supervisor.start()
  const payments = names.map((name) => ({ to: chain.wallet(name), amount: 100n * COIN }))
  await confirmOn(node, chain.confirm(chain.founder.prove(chain.founder.draft({ payments }))))
  return { chain, node }
}
