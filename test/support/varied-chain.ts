import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { voteAt } from '../../src/main/ledger/consensus/commit.ts'
import { encodeGenesis } from '../../src/main/ledger/genesis/genesis.ts'
import { checkProofs } from '../../src/main/ledger/transaction/proof-check.ts'
import { Application } from '../../src/main/node/application.ts'
import { ChainStore } from '../../src/main/node/chain-store.ts'
import { COIN } from './chain.ts'
import { scratchFolder } from './scratch.ts'
import { SignedChain, signHeader } from './signed-chain.ts'

/** A chain whose blocks are a minute apart. */
export function steadyChain(options) {
  const chain = new SignedChain({ time: Date.now() - 86_400_000, ...options })
  return Object.assign(chain, { now: () => chain.time + 60_000 })
}

/** That the validator at `index` signed a second block at that height. */
export function doubleSigning(chain, height, index) {
  const { header, commit, validators } = chain.signed[height]
  const rival = signHeader({ ...header, time: header.time + 1n }, validators)
  const bare = { extension: new Uint8Array(), extensionSignature: new Uint8Array() }
  const [voteA, voteB] = [commit, rival.commit].map((one) => ({ ...voteAt(one, index), ...bare }))
  return { kind: 'duplicateVote', voteA, voteB, totalPower: 4n, validatorPower: 1n, time: header.time }
}

/** Four validators, and every kind of block between idle stretches: about 110 in all, with three epochs. */
export function variedChain() {
  const chain = steadyChain({
    validators: ['founder', 'b', 'c', 'd'],
    parameters: { epochPeriod: 30 * 60_000 },
  })
  chain.idle(5)
  chain.confirm(chain.founder.pay(chain.wallet('baker'), COIN))
  for (const absent of [0, 3, 3]) chain.seal([], { absent: [absent] })
  const { position } = chain.confirm(chain.founder.stake(chain.tip.validators[0].id, COIN))
  chain.seal([Uint8Array.of(1, 2, 3), new Uint8Array()])
  chain.confirm(chain.founder.act(position, { kind: 'unstake', amount: COIN / 2n }))
  chain.idle(60)
  chain.seal([], { evidence: [doubleSigning(chain, chain.height - 1, 2)] })
  chain.idle(35)
  return chain
}

/** The chain's genesis in a ledger.db, with no engine. */
export function openLedger(chain, path = join(scratchFolder(), 'ledger.db')) {
  const store = new ChainStore(path)
  onTestFinished(() => store.close())
  const workers = { size: 1, check: async (tasks) => checkProofs(tasks, randomBytes) }
  const genesis = encodeGenesis(chain.genesis)
  const application = new Application({ store, genesis, workers, random: randomBytes, now: () => chain.time })
  return Object.assign(application, { path })
}

/** As plain objects, for comparing. */
export const plainBlocks = (blocks) => blocks.map(({ block, commit }) => ({ block, commit }))
