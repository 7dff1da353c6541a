import { networkTag } from '../../src/main/crypto/keys.ts'
import { NOTE_CIPHERTEXT_BYTES } from '../../src/main/crypto/note.ts'
import { executeBlock } from '../../src/main/ledger/block.ts'
import { validatorIdOf } from '../../src/main/ledger/consensus-key.ts'
import { readProposals } from '../../src/main/ledger/features/governance/records.ts'
import { stakingSlots } from '../../src/main/ledger/features/staking/records.ts'
import { hasMatured, stakeOf, viewUnbonding } from '../../src/main/ledger/features/staking/shares.ts'
import { find, slots } from '../../src/main/ledger/records.ts'
import { recordLength } from '../../src/main/ledger/transaction/shape.ts'
import { estimateFee, transactionSize } from '../../src/main/ledger/transaction/size.ts'
import { Transaction } from '../../src/main/ledger/transaction/transaction.ts'
import { TestChain } from './chain.ts'

/** Tests the state rules alone, and quickly: its transactions have blank proofs, which it declares to be true. */
export class StakingChain extends TestChain {
  execute(block) {
    return executeBlock(this.state, block, Array(block.transactions.length).fill(true))
  }

  read(name, id) {
    if (name === 'proposals') return readProposals(this.state)
    const slot = slots[name] ?? stakingSlots[name]
    return find(this.state, id === undefined ? slot : slot(id))
  }

  /** The founding validators, each `{id, operator}`. */
  get founders() {
    return this.genesis.charter.validators.map(({ request }) => ({
      id: validatorIdOf(request.consensusKey),
      operator: request.position,
    }))
  }

  get members() {
    return this.read('validatorSets').latest.members
  }

  blank(action, { fee, fromNotes = ['stake', 'registerValidator', undefined].includes(action?.kind) } = {}) {
    const point = new Uint8Array(32)
    const ciphertext = new Uint8Array(NOTE_CIPHERTEXT_BYTES)
    const output = { key: point, commitment: point, ephemeralKey: point, viewTag: 0, ciphertext }
    const input = { ring: [...Array(16).keys()], keyImage: this.random(32), pseudoCommitment: point }
    const hasBundle = fromNotes || action.kind === 'withdraw'
    const native = hasBundle ? { inputs: fromNotes ? [input] : [], outputs: [output, output] } : undefined
    const shape = { action, native: native && { inputs: native.inputs.length, outputs: 2 } }
    const bytes = new Uint8Array(transactionSize(shape))
    const body = Transaction.encode({
      version: 1,
      network: networkTag(this.chainId),
      expiresAt: 2 ** 47,
      fee: fee ?? estimateFee(shape, this.read('parameters').minimumFeeRate),
      action,
      native,
      record: new Uint8Array(recordLength(native ? 2 : 0)),
    })
    bytes.set(body)
    return bytes
  }

  /** Runs one action in a block of its own. Returns "accepted" or the refusal's code. */
  attempt(action, options = {}) {
    return this.run([this.blank(action, options)], options.block).outcomes[0].refusal?.code ?? 'accepted'
  }

  act(position, fields, options) {
    const { sequence, salt, validator } = this.read('position', position)
    return this.attempt({ position, sequence, salt, validator, ...fields }, options)
  }

  opening(fields) {
    return { position: this.random(32), salt: this.random(16), sequence: 0, ...fields }
  }

  registration(amount, fields = {}) {
    const profile = { name: 'Newcomer', commission: 1000, minimumOwnStake: 0n }
    const keys = { consensusKey: this.random(32), possession: new Uint8Array(64) }
    return this.opening({ kind: 'registerValidator', amount, ...profile, ...keys, ...fields })
  }

  #open(action) {
    const outcome = this.attempt(action)
    if (outcome !== 'accepted') throw new Error(`The position was refused: ${outcome}`)
    return action.position
  }

  /** Returns the new position's key. */
  stake(validator, amount) {
    return this.#open(this.opening({ kind: 'stake', validator, amount }))
  }

  register(amount, fields) {
    const action = this.registration(amount, fields)
    return { operator: this.#open(action), id: validatorIdOf(action.consensusKey) }
  }

  stakeOf(key) {
    const position = this.read('position', key)
    return stakeOf(position, this.read('validator', position.validator))
  }

  unbondings(key) {
    const { unbondings, validator } = this.read('position', key)
    return unbondings.map((unbonding) => {
      const start = this.read('unbondingStart', unbonding.epoch)
      return viewUnbonding(unbonding, start, this.read('validator', validator), this.read('parameters'))
    })
  }

  matured(key) {
    const views = this.unbondings(key).filter((view) => hasMatured(view, this.time))
    return views.reduce((sum, { amount }) => sum + amount, 0n)
  }

  /** Ends the epoch and lets its election take effect. Returns the result of the block that ended it. */
  endEpoch(fields = {}) {
    while (this.height + 1 < this.read('epoch').startHeight + 2) this.run([], { after: 1 })
    const result = this.run([], { after: Math.max(1, this.read('epoch').endsAt - this.time), ...fields })
    this.run([], { after: 1 })
    this.run([], { after: 1 })
    return result
  }
}
