// The provider of the scale benchmark: a real full node, with its engine and gateway, in the benchmark's process.

import { randomBytes as random } from '@noble/hashes/utils.js'
import { mnemonicToSeedSync } from '@scure/bip39'
import { newKeys } from '../src/main/app/networks/record.ts'
import { WorkerPool } from '../src/main/app/workers/pool.ts'
import { keysFromSeed, networkKeys } from '../src/main/crypto/keys.ts'
import { hashHeader } from '../src/main/ledger/consensus/header.ts'
import { foundGenesis } from '../src/main/ledger/genesis/founding.ts'
import { encodeGenesis, genesisHash } from '../src/main/ledger/genesis/genesis.ts'
import { makeFounderRequest } from '../src/main/ledger/genesis/request.ts'
import { checkProofs } from '../src/main/ledger/transaction/proof-check.ts'
import { formatInvite } from '../src/main/light/invites/invite.ts'
import { FullNode } from '../src/main/node/full-node.ts'
import { alone } from '../test/support/full-node.ts'
import { silentLog } from '../test/support/scratch.ts'
import { SyntheticLedger, times } from './scale-ledger.ts'

const BATCH = 64
const WARM_UP = 128

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** The whole supply belongs to `phrase`. */
export async function startProvider(folder, phrase) {
  const rootKeys = keysFromSeed(mnemonicToSeedSync(phrase))
  const keys = newKeys(random)
  const founder = { network: 'Scale', name: 'founder', commission: 0, peerAddress: '', keys: rootKeys }
  const requests = [makeFounderRequest({ ...founder, consensusSecret: keys.consensus }, random)]
  const parameters = { name: 'Scale', minimumFeeRate: 1000n, heartbeatPeriod: 5000 }
  const founding = { parameters, supply: 10n ** 16n, engine: 'embedded', time: Date.now(), requests }
  const genesis = foundGenesis(founding, rootKeys.viewKey, random)
  const pool = new WorkerPool()
  const node = new FullNode({
    ...{ folder, genesis: encodeGenesis(genesis), keys, log: silentLog, now: Date.now, random },
    workers: { size: pool.size, check: (tasks) => pool.run('checkProofs', tasks) },
    upstream: alone,
    onEngine() {},
  })
  await node.supervisor.start()
  const { port } = await node.listen('127.0.0.1', 0)
  const { application } = node
  const signer = { keys: networkKeys(rootKeys.viewKey, application.chainId), spendKey: rootKeys.spendKey }
  const ledger = new SyntheticLedger(application)

  function invite() {
    const { header } = application.archive.meta(application.archive.height)
    const anchor = { height: header.height, headerHash: hashHeader(header) }
    const providers = [`ws://127.0.0.1:${port}`]
    return formatInvite({
      chainId: application.chainId,
      genesisHash: genesisHash(genesis),
      ...anchor,
      providers,
    })
  }

  /** From the first submission until the last transaction is in a stored block. */
  async function secondsToConfirm(tasks) {
    const started = performance.now()
    const confirmed = Promise.withResolvers()
    let left = tasks.length
    const count = () => --left === 0 && confirmed.resolve()
    application.on('executed', count)
    await Promise.all([...tasks.map(({ bytes }) => node.submit(bytes)), confirmed.promise])
    application.off('executed', count)
    return (performance.now() - started) / 1000
  }

  async function throughput(count) {
    const tasks = await ledger.realTransactions(WARM_UP + count, signer)
    const batchSeconds = Array.from({ length: 5 }, () => {
      const started = performance.now()
      if (checkProofs(tasks.slice(0, BATCH), random).some((verdict) => verdict !== true))
        throw new Error('A proof failed.')
      return (performance.now() - started) / 1000
    })
    await secondsToConfirm(tasks.slice(0, WARM_UP))
    const togetherSeconds = []
    while (togetherSeconds.length < 5) {
      const started = performance.now()
      await Promise.all(times(pool.size, () => pool.run('checkProofs', tasks.slice(0, BATCH))))
      togetherSeconds.push((performance.now() - started) / 1000)
    }
    const perSecond = count / (await secondsToConfirm(tasks.slice(WARM_UP)))
    const bound = (pool.size * BATCH) / median(batchSeconds)
    const together = (pool.size * BATCH) / median(togetherSeconds)
    return { transactions: count, perSecond, threads: pool.size, bound, together, share: perSecond / bound }
  }

  async function close() {
    await node.close()
    await pool.close()
  }

  return { ledger, keys: signer.keys, invite, throughput, close }
}
