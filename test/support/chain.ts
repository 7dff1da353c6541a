import { deriveAddress } from '../../src/main/crypto/addresses.ts'
import { isNative, NATIVE_ASSET } from '../../src/main/crypto/commitment.ts'
import { keysFromSecret, networkKeys, positionKey } from '../../src/main/crypto/keys.ts'
import { scanNotes } from '../../src/main/crypto/scan.ts'
import { replayBlock } from '../../src/main/ledger/block.ts'
import { stakingSlots } from '../../src/main/ledger/features/staking/records.ts'
import { assetIdOf } from '../../src/main/ledger/features/tokens/records.ts'
import { hexOf, sameBytes } from '../../src/main/ledger/fields.ts'
import { foundGenesis } from '../../src/main/ledger/genesis/founding.ts'
import { chainIdOf } from '../../src/main/ledger/genesis/genesis.ts'
import { makeFounderRequest } from '../../src/main/ledger/genesis/request.ts'
import { startChain } from '../../src/main/ledger/genesis/start.ts'
import { RING_SIZE } from '../../src/main/ledger/limits.ts'
import { FILLERS, isUnlocked, POOL_LISTS, PoolNote } from '../../src/main/ledger/notes.ts'
import { find, read, setAt, slots } from '../../src/main/ledger/records.ts'
import { memoryState } from '../../src/main/ledger/state/memory-state.ts'
import { WorkingState } from '../../src/main/ledger/state/working-state.ts'
import { decodeEntry } from '../../src/main/ledger/stream.ts'
import { contextOfDraft } from '../../src/main/ledger/transaction/draft.ts'
import { proveTransaction } from '../../src/main/ledger/transaction/prover.ts'
import { estimateFee } from '../../src/main/ledger/transaction/size.ts'
import { notesOf } from '../../src/main/ledger/transaction/transaction.ts'
import { seededRandom } from './seeded.ts'

export const COIN = 10n ** 8n
const GENESIS_TIME = Date.UTC(2030, 0, 1)

/** The same name always gives the same keys. */
export const rootKeysOf = (name) => keysFromSecret(seededRandom(`wallet/${name}`)(32))
export const consensusSecretOf = (name) => seededRandom(`consensus/${name}`)(32)

/** Restores the wallet that a `TestChain` knows by this name. */
export const secretOf = (name) => ({
  kind: 'secretKey',
  secret: Buffer.from(seededRandom(`wallet/${name}`)(32)).toString('hex'),
})

/** The whole supply goes to the wallet "founder". Each name in `validators` has a wallet and a consensus key. */
export function testGenesis({ parameters = {}, validators = ['founder'], seed = 'chain', ...founding } = {}) {
  const random = seededRandom(`genesis/${seed}`)
  const network = parameters.name ?? 'Test Co-op'
  const requests = validators.map((name) => {
    const secrets = { keys: rootKeysOf(name), consensusSecret: consensusSecretOf(name) }
    return makeFounderRequest({ network, name, commission: 500, peerAddress: '', ...secrets }, random)
  })
  const defaults = {
    supply: 1_000_000n * COIN,
    engine: validators.length > 1 ? 'cometbft' : 'embedded',
    time: GENESIS_TIME,
  }
  // A round rate, so that a test can tell a fee from a size.
  const fee = (founding.supply ?? defaults.supply) >= COIN ? { minimumFeeRate: 1000n } : {}
  const chosen = { ...defaults, ...founding, parameters: { ...fee, ...parameters, name: network }, requests }
  return foundGenesis(chosen, rootKeysOf('founder').viewKey, random)
}

const total = (items) => items.reduce((sum, { amount }) => sum + amount, 0n)

/** Finds its notes in the stream, and makes real transactions from them. */
class TestWallet {
  #chain
  #scanned = 0
  #next = { native: FILLERS, token: FILLERS }
  #notes = []

  constructor(chain, name) {
    this.#chain = chain
    Object.assign(this, rootKeysOf(name))
    this.keys = networkKeys(this.viewKey, chain.chainId)
    this.address = deriveAddress(this.keys, { account: 0, index: 0 })
  }

  /** Unspent, each with its `pool`, `poolIndex` and `lock`. */
  notes(asset = NATIVE_ASSET) {
    for (const { body } of this.#chain.entries(this.#scanned)) {
      this.#scanned++
      const outputs = body.kind === 'transaction' ? notesOf(body.transaction) : []
      scanNotes(this.keys, outputs).forEach((note, i) => {
        const { pool, lock } = outputs[i]
        const poolIndex = this.#next[pool]++
        if (note?.amount) this.#notes.push({ ...note, pool, poolIndex, lock })
      })
    }
    const isSpent = (note) => find(this.#chain.state, slots.keyImage(note.keyImage)) !== undefined
    return this.#notes.filter((note) => sameBytes(note.asset, asset) && !isSpent(note))
  }

  balance(asset) {
    return total(this.notes(asset))
  }

  /** The note among the newest unlocked notes of its pool. */
  spend(note) {
    const { state } = this.#chain
    const member = (index) => ({ index, ...PoolNote.decode(state.item(POOL_LISTS[note.pool], index)) })
    const ring = [member(note.poolIndex)]
    for (let index = state.size(POOL_LISTS[note.pool]) - 1; ring.length < RING_SIZE; index--) {
      if (index !== note.poolIndex && isUnlocked(member(index).lock, this.#chain)) ring.push(member(index))
    }
    return { note, index: note.poolIndex, ring: ring.sort((a, b) => a.index - b.index) }
  }

  /** Spends the largest notes until `needed()` is covered, and pays the rest back. */
  #fund(asset, payments, needed) {
    const notes = this.notes(asset)
      .filter(({ lock }) => isUnlocked(lock, this.#chain))
      .sort((a, b) => Number(b.amount - a.amount))
    const chosen = []
    while (chosen.length === 0 || total(chosen) < needed(chosen.length)) {
      if (notes.length === 0) throw new Error('The test wallet lacks the funds.')
      chosen.push(notes.shift())
    }
    const change = { address: this.address, amount: total(chosen) - needed(chosen.length), memo: '' }
    return { spends: chosen.map((note) => this.spend(note)), payments: [...payments, change] }
  }

  /**
   * A balanced draft at the minimum fee. `payments` are `{to, amount, memo?, lock?}` in `asset`, where `to` is a
   * wallet or an address. With `fromStake` the action's position pays the fee.
   */
  draft({ payments = [], asset = NATIVE_ASSET, action, positionSalt, fromStake, ...fixed }) {
    const outputs = payments.map(({ to, ...rest }) => ({ address: to.address ?? to, memo: '', ...rest }))
    const coins = isNative(asset) ? outputs : []
    const burned = action?.kind === 'burn' ? action.amount : 0n
    let token
    if (action?.kind === 'issue') {
      token = { spends: [], payments: [{ address: this.address, amount: action.supply, memo: '' }] }
    } else if (!isNative(asset)) token = this.#fund(asset, outputs, () => total(outputs) + burned)

    const shapeOf = (inputs, made) => ({
      inputs,
      outputs: made.length,
      locks: made.filter((p) => p.lock).length,
    })
    const rate = read(this.#chain.state, slots.parameters).minimumFeeRate
    const tokenShape = token && shapeOf(token.spends.length, token.payments)
    const feeWith = (native) => fixed.fee ?? estimateFee({ native, token: tokenShape, action }, rate)
    const draft = { expiresAt: fixed.expiresAt ?? this.#chain.time + 3_600_000, action, positionSalt, token }
    if (action?.kind === 'withdraw') {
      const fee = feeWith({ inputs: 0, outputs: 2 })
      const payment = { address: this.address, amount: action.amount - fee, memo: '' }
      return { ...draft, fee, native: { spends: [], payments: [payment] } }
    }
    if (fromStake) return { ...draft, fee: feeWith(undefined) }
    const staked = ['stake', 'registerValidator'].includes(action?.kind) ? action.amount : 0n
    const feeFor = (inputs) => feeWith(shapeOf(inputs, [...coins, {}]))
    const native = this.#fund(NATIVE_ASSET, coins, (inputs) => total(coins) + staked + feeFor(inputs))
    return { ...draft, fee: feeFor(native.spends.length), native }
  }

  /** `{id, bytes, transaction}` for a draft. */
  prove(draft) {
    return proveTransaction(draft, this, { random: this.#chain.random })
  }

  pay(to, amount, { asset, memo = '', lock, ...fixed } = {}) {
    return this.prove(this.draft({ payments: [{ to, amount, memo, lock }], asset, ...fixed }))
  }

  /** The transaction, with the new token's id as `asset`. */
  issue(ticker, supply) {
    const draft = this.draft({ action: { kind: 'issue', name: ticker, ticker, decimals: 0, supply } })
    return { ...this.prove(draft), asset: assetIdOf(contextOfDraft(draft)) }
  }

  /** The fields of an action that opens a position. */
  newPosition() {
    const salt = this.#chain.random(16)
    return { position: positionKey(this.viewKey, salt).key, salt, sequence: 0 }
  }

  /** The transaction, with the new position's key as `position`. */
  stake(validator, amount) {
    const action = { kind: 'stake', ...this.newPosition(), validator, amount }
    return { ...this.prove(this.draft({ action })), position: action.position }
  }

  /** The next action on a position, which pays its fee. */
  act(position, fields, options = {}) {
    const { sequence, salt } = read(this.#chain.state, stakingSlots.position(position))
    const action = { position, sequence, ...fields }
    return this.prove(this.draft({ action, positionSalt: salt, fromStake: true, ...options }))
  }
}

/** A ledger in memory, without an engine. It takes a genesis, or the options of `testGenesis`. */
export class TestChain {
  height = 0
  state = memoryState()
  /** Each `{block, before, result}`, where `before` is the snapshot that it ran on. */
  blocks = []
  /** The ids of validators that neither sign nor propose. */
  offline = []
  #wallets = new Map()

  constructor(options = {}) {
    this.genesis = options.charter ? options : testGenesis(options)
    this.chainId = chainIdOf(this.genesis.charter)
    this.time = this.genesis.charter.time
    this.random = seededRandom(this.chainId)
    startChain(this.state, this.genesis, this.random)
    this.founder = this.wallet('founder')
  }

  wallet(name) {
    if (!this.#wallets.has(name)) this.#wallets.set(name, new TestWallet(this, name))
    return this.#wallets.get(name)
  }

  entries(from = 0) {
    const length = this.state.size('stream') - from
    return Array.from({ length }, (_, i) => decodeEntry(this.state.item('stream', from + i)))
  }

  /** Runs the next block, `after` milliseconds on. Transactions are bytes, or have `bytes`. */
  run(transactions = [], { after = 1000, ...fields } = {}) {
    const block = {
      height: ++this.height,
      time: (this.time += after),
      transactions: transactions.map((transaction) => transaction.bytes ?? transaction),
      ...this.#votes(),
      evidence: [],
      ...fields,
    }
    const before = this.state.snapshot()
    const result = this.execute(block)
    this.blocks.push({ block, before, result })
    return result
  }

  /** All that are not offline signed the block before, and they propose in turn. */
  #votes(height = this.height) {
    const sets = read(this.state, slots.validatorSets)
    const idsAt = (at) =>
      setAt(sets, at)
        .members.map(({ id }) => id)
        .filter((id) => !this.offline.some((off) => sameBytes(off, id)))
    const isFirst = [1, read(this.state, slots.network).cometbftFrom].includes(height)
    return {
      proposer: idsAt(height)[height % idsAt(height).length],
      signers: isFirst ? [] : idsAt(height - 1),
    }
  }

  execute(block) {
    return replayBlock(this.state, block, this.random)
  }

  /** The code with which the next block would refuse a transaction, or "accepted". It changes nothing. */
  verdictOn(transaction, { after = 1000 } = {}) {
    const transactions = [transaction.bytes ?? transaction]
    const block = {
      height: this.height + 1,
      time: this.time + after,
      transactions,
      ...this.#votes(this.height + 1),
      evidence: [],
    }
    const { outcomes } = replayBlock(new WorkingState(this.state.snapshot()), block, this.random)
    return outcomes[0].refusal?.code ?? 'accepted'
  }

  /** Runs a block of one transaction, which must be accepted, and returns that transaction. */
  confirm(transaction) {
    const [{ refusal }] = this.run([transaction]).outcomes
    if (refusal) throw new Error(`${hexOf(transaction.id)} was refused: ${refusal.code}`)
    return transaction
  }
}
