import { ed25519 } from '@noble/curves/ed25519.js'
import { SottoError, toErrorData } from '../../../shared/errors.ts'
import type { Log } from '../../../shared/log.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { slots } from '../../ledger/records.ts'
import type { Application } from '../application.ts'
import { CometLauncher, type LauncherOptions } from '../comet/launcher.ts'
import type { EngineStatus } from '../served-node.ts'
import type { Signer } from '../signer/signer.ts'
import { Backlog } from './backlog.ts'
import { Wakeup, type Engine } from './engine.ts'
import { Follower } from './follower.ts'

const BACKOFF_MS = { first: 1000, most: 30_000 }

export interface SupervisorOptions extends LauncherOptions {
  signer: Signer
  onEngine(): void
  log: Log
}

/** Runs whichever engine this node's key and height call for, and starts it again when it fails. */
export class Supervisor {
  readonly consensusKey: Uint8Array
  readonly backlog: Backlog
  readonly #application: Application
  readonly #options: SupervisorOptions
  readonly #comet: CometLauncher
  readonly #retry = new Wakeup()
  #stop = new AbortController()
  #running: Promise<void> | undefined
  #engine: Engine | undefined
  #failure: string | null = null
  /** Why this node follows although its key should sign. */
  #blocker: string | null = null

  constructor(application: Application, options: SupervisorOptions) {
    this.#application = application
    this.#options = options
    this.consensusKey = ed25519.getPublicKey(options.keys.consensus)
    this.backlog = new Backlog(application, options.upstream)
    this.#comet = new CometLauncher(application, options, () => this.isPrincipal)
    application.on('block', () => (this.#failure = null))
  }

  /** Its key is the embedded engine's signer, or one of those with which CometBFT began. */
  get isPrincipal(): boolean {
    const application = this.#application
    const { engine, validators } = application.genesis.charter
    const isOwn = ({ consensusKey }: { consensusKey: Uint8Array }) =>
      sameBytes(consensusKey, this.consensusKey)
    if (engine === 'cometbft') return validators.some(({ request }) => isOwn(request))
    const { cometbftFrom } = application.read(slots.network)
    if (cometbftFrom === undefined) return this.#options.signer.hasSigningKey
    return application.signersAt(cometbftFrom).some(isOwn)
  }

  get engine(): Engine | undefined {
    return this.#engine
  }

  get status(): EngineStatus {
    return {
      engine: this.#engine?.name ?? null,
      problem: this.#options.signer.problem ?? this.#blocker ?? this.#failure,
    }
  }

  get peers(): string[] {
    return this.#comet.peers
  }

  get cometLog(): string[] {
    return this.#comet.log
  }

  /** Resolves once the first engine is chosen. */
  async start(): Promise<void> {
    this.#stop = new AbortController()
    this.#options.signer.watch(this.#stop.signal)
    const chosen = Promise.withResolvers<void>()
    this.#running = this.#supervise(this.#stop.signal, chosen.resolve)
    await chosen.promise
  }

  /** Passes on a transaction that the mempool has just admitted. Between two signers it waits here. */
  async spread(bytes: Uint8Array): Promise<void> {
    if (this.#options.signer.awaitsSuccessor) this.backlog.takeOver()
    else await this.#engine?.spread?.(bytes)
  }

  /** Ends a wait between attempts. */
  retryNow(): void {
    this.#retry.notify()
  }

  async stop(): Promise<void> {
    this.#stop.abort()
    await this.#running
  }

  async #supervise(signal: AbortSignal, onChosen: () => void): Promise<void> {
    for (let backoff = BACKOFF_MS.first; !signal.aborted;) {
      const height = this.#application.archive.height
      try {
        this.#engine = await this.#choose(signal).finally(() => setImmediate(onChosen))
        this.#options.log.info({ engine: this.#engine.name, height }, 'The engine starts')
        this.#options.onEngine()
        await this.#engine.run(AbortSignal.any([signal, this.#options.signer.interruption]))
      } catch (error) {
        if (signal.aborted) break
        this.#failure = toErrorData(error).message
        this.#options.log.warn({ err: error }, 'The engine stopped')
        if (this.#application.archive.height > height) backoff = BACKOFF_MS.first
        await this.#retry.sleep(backoff, signal)
        backoff = Math.min(2 * backoff, BACKOFF_MS.most)
      }
    }
    this.#engine = undefined
  }

  async #choose(signal: AbortSignal): Promise<Engine> {
    const signer = await this.#signingEngine(signal)
    if (signer) return signer
    if (this.#options.signer.awaitsSuccessor) this.backlog.takeOver()
    return new Follower(this.#application, this.#options.upstream, async () => {
      this.#failure = null
      if (!this.#options.signer.awaitsSuccessor) await this.backlog.offer(signal)
      return (await this.#signingEngine(signal)) ? 'leave' : 'stay'
    })
  }

  async #signingEngine(signal: AbortSignal): Promise<Engine | undefined> {
    this.#blocker = null
    try {
      return await this.#options.signer.engine(signal, () => this.#comet.engine(signal))
    } catch (error) {
      if (!(error instanceof SottoError)) throw error
      this.#blocker = error.message
      return undefined
    }
  }
}
