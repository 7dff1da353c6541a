import { setTimeout as pause } from 'node:timers/promises'
import { ed25519 } from '@noble/curves/ed25519.js'
import { blockIdOf, hashBody, type SignedBlock } from '../../ledger/consensus/block.ts'
import { type Commit, FOR_BLOCK, NO_COMMIT } from '../../ledger/consensus/commit.ts'
import { executionInput } from '../../ledger/consensus/execution-input.ts'
import { BLOCK_PROTOCOL, NO_BLOCK } from '../../ledger/consensus/header.ts'
import { fromMilliseconds } from '../../ledger/consensus/time.ts'
import { addressOf, findSigner, hashSigners } from '../../ledger/consensus/validator-set.ts'
import { PRECOMMIT, signBallot } from '../../ledger/consensus/vote.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { slots } from '../../ledger/records.ts'
import type { Application } from '../application.ts'
import { CONSENSUS_HASH, hashResults } from './consensus-params.ts'
import { type Engine, Wakeup } from './engine.ts'

/** The least time between blocks. It lets transactions gather, and bounds how fast the chain grows. */
const BLOCK_INTERVAL_MS = 50

export interface EmbeddedOptions {
  /** The validator's Ed25519 seed. */
  secretKey: Uint8Array
  now(): number
  /** The engine ends rather than date a block at a time that this refuses. */
  mayDate(time: number): boolean
  /** A block is stored, and nobody has seen it yet. */
  onSigned(): void
}

/** True until the hand-over's height. */
export const isEmbeddedAt = (application: Application, height: number) =>
  height < (application.read(slots.network).cometbftFrom ?? Infinity)

/** One operator's engine, which ends after its key's last height. Its blocks and commits are those that CometBFT would make with one validator. */
export class EmbeddedEngine implements Engine {
  readonly name = 'embedded'
  readonly #application: Application
  readonly #options: EmbeddedOptions
  readonly #id: Uint8Array

  constructor(application: Application, options: EmbeddedOptions) {
    this.#application = application
    this.#options = options
    this.#id = addressOf(ed25519.getPublicKey(options.secretKey))
  }

  async run(signal: AbortSignal): Promise<void> {
    const application = this.#application
    const { now, mayDate } = this.#options
    const work = new Wakeup()
    application.on('included', work.notify)
    try {
      while (!signal.aborted && this.#signsAt(application.last.height + 1)) {
        const { last } = application
        const { heartbeatPeriod } = application.read(slots.parameters)
        const at = { height: last.height + 1, time: Math.max(now(), last.time + 1) }
        if (!mayDate(at.time)) return
        const age = Math.max(0, now() - last.time)
        const transactions = application.prepareProposal(at)
        if (transactions.length > 0 || age >= heartbeatPeriod || this.#isUnproven() || this.#isFirst()) {
          await this.#makeBlock(at, transactions, signal)
          await pause(BLOCK_INTERVAL_MS)
        } else await work.sleep(heartbeatPeriod - age, signal)
      }
    } finally {
      application.off('included', work.notify)
    }
  }

  #signsAt(height: number): boolean {
    const application = this.#application
    return isEmbeddedAt(application, height) && !!findSigner(application.signersAt(height), this.#id)
  }

  /** A new signer makes a block at once, which shows everyone that it has taken over. */
  #isFirst(): boolean {
    return !this.#signsAt(this.#application.last.height)
  }

  /** A block's state is proven by the next header, so a block that changed it is followed at once. */
  #isUnproven(): boolean {
    const { last, store } = this.#application
    return last.height === 0 || !sameBytes(last.appHash, store.execution(last.height - 1).appHash)
  }

  /** No one sees a signature before its block is safely stored, so a crash cannot lead to a second one. */
  async #makeBlock(
    at: { height: number; time: number },
    transactions: Uint8Array[],
    signal: AbortSignal,
  ): Promise<void> {
    const application = this.#application
    const signed = this.#sign(at, transactions)
    const finalized = await application.finalizeBlock(
      executionInput(signed.block),
      signed.commit.blockId.hash,
    )
    if (signal.aborted) return
    application.commit(finalized, () => application.archive.add(signed))
    this.#options.onSigned()
    application.emit('block', signed)
  }

  #sign({ height, time }: { height: number; time: number }, transactions: Uint8Array[]): SignedBlock {
    const { chainId, archive, last } = this.#application
    const signers = this.#application.signersAt(height)
    const validator = this.#id
    const lastCommit = archive.meta(height - 1)?.commit ?? NO_COMMIT
    const body = { transactions, evidence: [], lastCommit }
    const header = {
      version: { block: BLOCK_PROTOCOL, app: 0n },
      chainId,
      height,
      time: fromMilliseconds(time),
      lastBlockId: height === 1 ? NO_BLOCK : lastCommit.blockId,
      ...hashBody(body),
      validatorsHash: hashSigners(signers),
      nextValidatorsHash: hashSigners(this.#application.signersAt(height + 1)),
      consensusHash: CONSENSUS_HASH,
      appHash: last.appHash,
      lastResultsHash: hashResults(last.outcomes),
      proposerAddress: validator,
    }
    const block = { header, ...body }
    const ballot = {
      type: PRECOMMIT,
      height,
      round: 0,
      blockId: blockIdOf(block),
      time: fromMilliseconds(time + 1),
    } as const
    const signature = signBallot(chainId, ballot, this.#options.secretKey)
    const signatures: Commit['signatures'] = [{ flag: FOR_BLOCK, validator, time: ballot.time, signature }]
    return { block, commit: { height, round: 0, blockId: ballot.blockId, signatures } }
  }
}
