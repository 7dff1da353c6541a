// A large ledger made quickly. Its synthetic transactions are in the real format and enter the stream and the
// note pool, but they have no proofs and their key images are not in the state.

import { randomBytes } from '@noble/hashes/utils.js'
import { deriveAddress, randomAddress } from '../src/main/crypto/addresses.ts'
import { NATIVE_ASSET } from '../src/main/crypto/commitment.ts'
import { makeNote } from '../src/main/crypto/note.ts'
import { scanNotes } from '../src/main/crypto/scan.ts'
import { encodeEntry } from '../src/main/ledger/events.ts'
import { RING_SIZE, RULES_VERSION } from '../src/main/ledger/limits.ts'
import { PoolNote } from '../src/main/ledger/notes.ts'
import { WorkingState } from '../src/main/ledger/state/working-state.ts'
import { readTransaction } from '../src/main/ledger/transaction/encoding.ts'
import { proveTransaction } from '../src/main/ledger/transaction/prover.ts'
import { contextFrom, transactionEvent } from '../src/main/ledger/transaction/transaction.ts'

const PER_BLOCK = 2500
const STRANGERS = 8191
const AMOUNT = 10n ** 8n
const FEE = 10n ** 5n

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))

function noteTo(address, place) {
  const contents = { amount: AMOUNT, asset: NATIVE_ASSET, tagBlinding: 0n, memo: '' }
  return { ...makeNote(address, contents, place, randomBytes).note, ...place }
}

/** Real notes for nobody. The ledger repeats them, which saves a scanner nothing. */
export function strangersNotes(chainId) {
  const address = randomAddress(chainId, randomBytes)
  return times(STRANGERS, () => noteTo(address, { context: randomBytes(32), position: 0 }))
}

export class SyntheticLedger {
  #application
  #strangers
  #template
  #nextStranger = 0

  constructor(application) {
    this.#application = application
    this.#strangers = strangersNotes(application.chainId)
    this.#template = readTransaction(application.genesis.allocations[0]).transaction
  }

  /**
   * Has the node's own engine sign blocks that add `count` transactions of two inputs and two outputs. With
   * `keys`, the first output of each is theirs, and `onNote` gets it with its index in the pool.
   */
  async grow(count, keys, onNote) {
    const application = this.#application
    const finalize = application.finalizeBlock
    const owner = keys && deriveAddress(keys, { account: 0, index: 0 })
    const grown = Promise.withResolvers()
    let left = count
    application.finalizeBlock = async (block, hash) => {
      const finalized = await finalize.call(application, block, hash)
      if (left === 0) {
        delete application.finalizeBlock
        application.once('block', grown.resolve)
        return finalized
      }
      const state = new WorkingState(finalized.snapshot)
      for (let i = 0; i < PER_BLOCK && left > 0; i++, left--) this.#add(state, block, owner, onNote)
      return {
        ...finalized,
        execution: { ...finalized.execution, appHash: state.appHash() },
        snapshot: state.snapshot(),
      }
    }
    await grown.promise
  }

  /** Real transactions with real proofs, of two inputs and two outputs, none in conflict with another. */
  async realTransactions(count, signer) {
    const funds = []
    await this.grow(2 * count, signer.keys, (note, index) => funds.push({ note, index }))
    const state = this.#application.state()
    const spend = ({ note, index }) => {
      const indexes = new Set([index])
      while (indexes.size < RING_SIZE) indexes.add(Math.floor(Math.random() * state.size('nativeNotes')))
      const member = (at) => ({ index: at, ...PoolNote.decode(state.item('nativeNotes', at)) })
      return {
        note: scanNotes(signer.keys, [note])[0],
        index,
        ring: [...indexes].sort((a, b) => a - b).map(member),
      }
    }
    const address = randomAddress(this.#application.chainId, randomBytes)
    const payments = [AMOUNT, AMOUNT - FEE].map((amount) => ({ address, amount, memo: '' }))
    return times(count, (i) => {
      const spends = funds.slice(2 * i, 2 * i + 2).map(spend)
      const draft = { expiresAt: Date.now() + 3_600_000, fee: FEE, native: { spends, payments } }
      const { bytes } = proveTransaction(draft, signer, { random: randomBytes })
      return {
        chainId: this.#application.chainId,
        rules: RULES_VERSION,
        bytes,
        rings: [spends.map(({ ring }) => ring)],
      }
    })
  }

  #add(state, { height, time }, owner, onNote) {
    const [id, ...keyImages] = times(3, () => randomBytes(32))
    const outputs = times(2, () => this.#strangers[this.#nextStranger++ % STRANGERS])
    if (owner) {
      outputs[0] = noteTo(owner, { context: contextFrom(keyImages[0], undefined), position: 0 })
      onNote?.(outputs[0], state.size('nativeNotes'))
    }
    const ring = times(RING_SIZE, (i) => i)
    const inputs = keyImages.map((keyImage) => ({ ring, keyImage, pseudoCommitment: outputs[1].commitment }))
    const transaction = {
      ...this.#template,
      expiresAt: time,
      fee: FEE,
      action: undefined,
      native: { inputs, outputs },
    }
    state.append('stream', encodeEntry({ height, time }, transactionEvent, { id, transaction }))
    for (const output of outputs) state.append('nativeNotes', PoolNote.encode(output))
  }
}
