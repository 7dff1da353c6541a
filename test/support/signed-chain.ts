import { replayBlock } from '../../src/main/ledger/block.ts'
import { blockIdOf, hashBody } from '../../src/main/ledger/consensus/block.ts'
import { ABSENT, FOR_BLOCK, NO_COMMIT } from '../../src/main/ledger/consensus/commit.ts'
import { executionInput } from '../../src/main/ledger/consensus/execution-input.ts'
import { BLOCK_PROTOCOL, hashHeader, NO_BLOCK } from '../../src/main/ledger/consensus/header.ts'
import { fromMilliseconds, ZERO_TIME } from '../../src/main/ledger/consensus/time.ts'
import { addressOf, hashSigners, sortSigners } from '../../src/main/ledger/consensus/validator-set.ts'
import { PRECOMMIT, signBallot } from '../../src/main/ledger/consensus/vote.ts'
import { hexOf } from '../../src/main/ledger/fields.ts'
import { read, setAt, slots } from '../../src/main/ledger/records.ts'
import { WorkingState } from '../../src/main/ledger/state/working-state.ts'
import { ed25519 } from '@noble/curves/ed25519.js'
import { consensusSecretOf, TestChain, testGenesis } from './chain.ts'

const NOTHING = new Uint8Array()
const secrets = new Map()

/** The validator of that name, whose key can then sign. */
export function signerOf(name, power = 10n) {
  const consensusKey = ed25519.getPublicKey(consensusSecretOf(name))
  const id = addressOf(consensusKey)
  secrets.set(hexOf(id), consensusSecretOf(name))
  return { id, consensusKey, power, priority: 0n }
}

export const signersOf = (...names) => sortSigners(names.map((name) => signerOf(name)))

/** A light block for any header. All of `validators` sign, but for those at the indexes in `absent`. */
export function signHeader(fields, validators, { nextValidators = validators, absent = [], blockId } = {}) {
  const header = {
    ...fields,
    validatorsHash: hashSigners(validators),
    nextValidatorsHash: hashSigners(nextValidators),
  }
  const hash = hashHeader(header)
  const ballot = {
    type: PRECOMMIT,
    height: header.height,
    round: 0,
    blockId: blockId?.(header) ?? { hash, partSetHeader: { total: 1, hash } },
    time: header.time,
  }
  const signatures = validators.map(({ id }, i) =>
    absent.includes(i)
      ? { flag: ABSENT, validator: NOTHING, time: ZERO_TIME, signature: NOTHING }
      : {
          flag: FOR_BLOCK,
          validator: id,
          time: header.time,
          signature: signBallot(header.chainId, ballot, secrets.get(hexOf(id))),
        },
  )
  const commit = { height: header.height, round: 0, blockId: ballot.blockId, signatures }
  return { header, commit, validators, nextValidators }
}

/**
 * A ledger in memory with an engine that signs whatever it is told to. Its clock is the real one unless `now` is
 * given; the other options are those of `testGenesis`. See frauds.ts for its lies and test-gateway.ts to serve it.
 */
export class SignedChain extends TestChain {
  /** By height: light blocks, whole blocks, and the state after each (0 is the genesis). */
  signed = []
  whole = []
  states = []
  onBlock = new Set()
  /** If set, these sign in place of the set that the ledger elected. */
  usurpers = undefined

  constructor({ now = Date.now, genesis, ...options } = {}) {
    super(genesis ?? testGenesis({ time: now() - 1000, ...options }))
    this.now = now
    for (const name of options.validators ?? ['founder']) signerOf(name)
    this.states[0] = this.state.snapshot()
  }

  get tip() {
    return this.signed.at(-1)
  }

  /**
   * Signs and executes the next block. `cheat(state, block)` replaces the honest execution.
   * `absent` and `proposer` are places in the set of validators.
   */
  seal(transactions = [], { cheat, evidence = [], absent, proposer = 0 } = {}) {
    const height = ++this.height
    this.time = Math.max(this.now(), this.time + 1)
    const isFirst = height === 1 || height === read(this.state, slots.network).cometbftFrom
    const last = isFirst ? NO_COMMIT : this.tip.commit
    const body = { transactions: transactions.map((sent) => sent.bytes ?? sent), evidence, lastCommit: last }
    const elected = (at) => setAt(read(this.state, slots.validatorSets), at).members
    const validators = this.tip?.nextValidators ?? elected(1)
    const fields = {
      version: { block: BLOCK_PROTOCOL, app: 1n },
      chainId: this.chainId,
      height,
      time: fromMilliseconds(this.time),
      lastBlockId: isFirst ? NO_BLOCK : last.blockId,
      ...hashBody(body),
      consensusHash: NOTHING,
      appHash: this.state.appHash(),
      lastResultsHash: NOTHING,
      proposerAddress: validators[proposer].id,
    }
    this.signed[height] = signHeader(fields, validators, {
      nextValidators: this.usurpers ?? elected(height + 1),
      absent,
      blockId: (header) => blockIdOf({ header, ...body }),
    })
    this.whole[height] = { header: this.tip.header, ...body }
    const block = executionInput(this.whole[height])
    const result = cheat ? cheat(this.state, block) : replayBlock(this.state, block, this.random)
    this.states[height] = this.state.snapshot()
    for (const listener of this.onBlock) listener()
    return result
  }

  /** Seals a transaction, which must be accepted, and the block that proves it. */
  confirm(transaction) {
    const [{ refusal }] = this.seal([transaction]).outcomes
    if (refusal) throw new Error(`${hexOf(transaction.id)} was refused: ${refusal.code}`)
    this.seal()
    return transaction
  }

  idle(blocks) {
    for (let i = 0; i < blocks; i++) this.seal()
  }

  /** A chain with the same past up to `height` and the same keys, which goes its own way from there. */
  fork(height = this.height) {
    const other = new SignedChain({ genesis: this.genesis, now: this.now })
    for (const list of ['signed', 'whole', 'states']) other[list] = this[list].slice(0, height + 1)
    return Object.assign(other, { height, time: this.time + 1, state: new WorkingState(this.states[height]) })
  }
}

/** The signed blocks from `from` to `to`, as far as the chain has any. */
export const blocksOf = ({ whole, signed }, from = 1, to = Infinity) =>
  whole.slice(from, to + 1).map((block, i) => ({ block, commit: signed[from + i].commit }))
