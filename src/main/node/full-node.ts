import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { hasCode, SottoError } from '../../shared/errors.ts'
import type { Log } from '../../shared/log.ts'
import type { Evidence } from '../ledger/consensus/evidence.ts'
import { hexOf } from '../ledger/fields.ts'
import { slots } from '../ledger/records.ts'
import { readTransaction } from '../ledger/transaction/encoding.ts'
import { Application, type ApplicationOptions } from './application.ts'
import { ChainStore } from './chain-store.ts'
import { peerIdOf } from './comet/comet-home.ts'
import { Supervisor, type SupervisorOptions } from './engines/supervisor.ts'
import { type FaultChecker, FaultProofs } from './fault-proofs.ts'
import { estimateFees, type FeeEstimate } from './fee-estimate.ts'
import { type Gateway, startGateway } from './gateway/gateway.ts'
import type { ServedNode } from './served-node.ts'
import { Signer, type SignerOptions } from './signer/signer.ts'

const FEE_CACHE_MS = 1000

export interface FullNodeOptions
  extends
    Omit<ApplicationOptions, 'store'>,
    Omit<SupervisorOptions, 'signer' | 'cometHome'>,
    Pick<SignerOptions, 'hearsSigner'> {
  /** The network's folder. */
  folder: string
  checkFault: FaultChecker
  announcements?: ServedNode['announcements']
  takeAddresses?: ServedNode['takeAddresses']
}

/** The whole ledger, an engine that extends it, and the gateway that serves it. */
export class FullNode implements ServedNode {
  readonly application: Application
  readonly faultProofs: FaultProofs
  readonly announcements: ServedNode['announcements']
  readonly takeAddresses: ServedNode['takeAddresses']
  readonly signer: Signer
  readonly supervisor: Supervisor
  readonly consensusKey: Uint8Array
  readonly peerId: string
  readonly now: () => number
  readonly #log: Log
  #gateway: Gateway | undefined
  #fees: { estimate: FeeEstimate; at: number } | undefined

  constructor(options: FullNodeOptions) {
    const { folder } = options
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    const store = new ChainStore(join(folder, 'ledger.db'))
    try {
      this.application = new Application({ ...options, store })
    } catch (error) {
      store.close()
      throw error
    }
    this.signer = new Signer(this.application, options)
    this.supervisor = new Supervisor(this.application, {
      ...options,
      signer: this.signer,
      cometHome: join(folder, 'cometbft'),
    })
    this.faultProofs = new FaultProofs(this.application, options.checkFault)
    this.consensusKey = this.supervisor.consensusKey
    this.peerId = peerIdOf(options.keys)
    this.announcements = options.announcements
    this.takeAddresses = options.takeAddresses
    this.now = options.now
    this.#log = options.log
  }

  get gateway(): Gateway | undefined {
    return this.#gateway
  }

  /** Opens the gateway, or moves it. */
  async listen(host: string, port: number): Promise<Gateway> {
    await this.#gateway?.close()
    this.#gateway = undefined
    return (this.#gateway = await startGateway(this, { host, port, log: this.#log }))
  }

  engineStatus() {
    return this.supervisor.status
  }

  enginePeers(): string[] {
    return this.supervisor.peers
  }

  fees(): FeeEstimate {
    const at = this.now()
    if (!this.#fees || Math.abs(at - this.#fees.at) >= FEE_CACHE_MS) {
      const { minimumFeeRate } = this.application.read(slots.parameters)
      this.#fees = {
        estimate: estimateFees(this.application.mempool, minimumFeeRate, this.application.rules),
        at,
      }
    }
    return this.#fees.estimate
  }

  async submit(bytes: Uint8Array): Promise<void> {
    const { application } = this
    this.signer.assertTakesPayments()
    try {
      await application.checkTx(bytes).catch((error) => {
        // A follower that lags may not know a ring's newest notes, which is no fault of the transaction.
        if (this.supervisor.engine?.name !== 'follower' || !hasCode(error, 'unknown_ring_member')) throw error
      })
      await this.supervisor.spread(bytes)
    } catch (error) {
      if (application.standingOf(bytes) === 'confirmed') return
      const waiting =
        hasCode(error, 'not_relayed') && application.mempool.get(hexOf(readTransaction(bytes).id))
      if (waiting) application.drop(waiting, 'not_relayed')
      throw error
    }
  }

  async reportEvidence(evidence: Evidence): Promise<string> {
    const { engine } = this.supervisor
    if (engine?.reportEvidence) return engine.reportEvidence(evidence)
    throw new SottoError('not_found', 'Only a node that runs CometBFT takes evidence.')
  }

  async close(): Promise<void> {
    await this.#gateway?.close()
    await this.supervisor.stop()
    this.application.store.close()
  }
}
