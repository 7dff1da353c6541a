// node bench/age-chain.ts FOLDER [BLOCKS]
//
// An aged chain with default terms, signed and stored by the release's own engine on a clock that skips each wait.
// FOLDER gets `release/`, `ledger.db`, `genesis.bin`, `receipt-HEIGHT.json` for each payment, and `chain.json`.

import { randomBytes as random } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join, resolve } from 'node:path'
import timers from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { unpackRelease } from '../test/support/release.ts'

const MINUTE = 60_000
const BLOCK_INTERVAL = 50
/** How far along the chain each payment is made. */
const PAYMENTS_AT = [0, 0.5, 0.9]

const folder = resolve(process.argv[2])
const blocks = Number(process.argv[3] ?? 30_500)
if (!Number.isInteger(blocks) || blocks < 100) throw new Error('The chain needs at least 100 blocks.')

const release = unpackRelease(join(folder, 'release'))
const load = (path) => import(pathToFileURL(join(release, path)).href)

// The engine's pause between blocks.
timers.setTimeout = async () => {}
syncBuiltinESMExports()

const { Application } = await load('src/main/node/application.ts')
const { ChainStore } = await load('src/main/node/chain-store.ts')
const { EmbeddedEngine } = await load('src/main/node/engines/embedded.ts')
const { encodeGenesis } = await load('src/main/ledger/genesis/genesis.ts')
const { checkProofs } = await load('src/main/ledger/transaction/proof-check.ts')
const { PaymentProof } = await load('src/main/ledger/proofs/payment.ts')
const { proveReads } = await load('src/main/ledger/state/witness.ts')
const { provePayment } = await load('src/main/wallet/proofs/payment.ts')
const { COIN, consensusSecretOf, TestChain } = await load('test/support/chain.ts')

const chain = new TestChain({ time: Date.now() - blocks * MINUTE })
const genesis = encodeGenesis(chain.genesis)
const store = new ChainStore(join(folder, 'ledger.db'))
let clock = chain.time
const now = () => clock
const workers = { size: 1, check: async (tasks) => checkProofs(tasks, random) }
const application = new Application({ store, genesis, workers, random, now })

/** Has the engine sign blocks up to that height: one a minute, and one at once after each that changed the state. */
async function signUpTo(height) {
  const stop = new AbortController()
  const skip = ({ block: { header } }) => {
    const hasChanged = Buffer.compare(header.appHash, application.last.appHash) !== 0
    clock = application.last.time + (hasChanged ? BLOCK_INTERVAL : MINUTE)
    if (header.height >= height) stop.abort()
  }
  application.on('block', skip)
  const options = { secretKey: consensusSecretOf('founder'), mark: {}, now }
  await new EmbeddedEngine(application, options).run(stop.signal)
  application.off('block', skip)
  Object.assign(chain, { state: application.state(), height, time: clock })
}

/** The release's proof of a payment, as its wallet makes it on seeing the payment confirm. */
async function receiptOf({ id }, payee) {
  const { height } = application.archive
  const snapshot = store.state.at(height - 1)
  const { stream } = snapshot.lists
  const index = chain.entries().findIndex(({ body }) => body.id && Buffer.compare(body.id, id) === 0)
  const [validators, nextValidators] = [application.signersAt(height), application.signersAt(height + 1)]
  const block = { ...application.archive.meta(height), validators, nextValidators }
  const light = {
    genesis: chain.genesis,
    state: () => ({ proof: { block, witness: proveReads(snapshot, { keys: [] }) } }),
    linksTo: async () => [],
    stream: {
      ...stream,
      read: (at) => [{ bytes: stream.item(at) }],
      findTransaction: () => ({ index, bytes: stream.item(index) }),
    },
  }
  const request = { transaction: Buffer.from(id).toString('hex'), address: payee.address }
  return PaymentProof.encode(await provePayment({ light, allKeys: () => [payee] }, request))
}

// One transaction, since nothing is lost if this is cut short.
store.sql('BEGIN').run()
const receipts = []
for (const share of PAYMENTS_AT) {
  const height = Math.max(10, Math.floor(share * blocks))
  await signUpTo(height - 2)
  const payee = chain.wallet('baker')
  const payment = chain.founder.pay(payee, 12n * COIN)
  await application.checkTx(payment.bytes)
  await signUpTo(height)
  const file = `receipt-${height}.json`
  writeFileSync(join(folder, file), JSON.stringify(await receiptOf(payment, payee)))
  receipts.push({ height, file })
}
await signUpTo(blocks)
store.sql('COMMIT').run()
const { chainId, last, archive } = application
const headerHash = Buffer.from(archive.meta(blocks).commit.blockId.hash).toString('hex')
store.close()
writeFileSync(join(folder, 'genesis.bin'), genesis)
writeFileSync(
  join(folder, 'chain.json'),
  JSON.stringify({ chainId, blocks, time: last.time, headerHash, receipts }),
)
