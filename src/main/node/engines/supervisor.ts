import { ed25519 } from '@noble/curves/ed25519.js'
import { formatCount } from '../../../shared/amount.ts'
import { SottoError, toErrorData } from '../../../shared/errors.ts'
import type { Log } from '../../../shared/log.ts'
import { voteAt } from '../../ledger/consensus/commit.ts'
import { addressOf, findSigner } from '../../ledger/consensus/validator-set.ts'
import { isSignedBy } from '../../ledger/consensus/vote.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { Application } from '../application.ts'
import { CometLauncher, type LauncherOptions } from '../comet/launcher.ts'
import type { EngineStatus } from '../served-node.ts'
import { EmbeddedEngine, isEmbeddedAt } from './embedded.ts'
import { Bell, type Engine } from './engine.ts'
import { Follower } from './follower.ts'
import type { SigningMark } from './signing-mark.ts'

const BACKOFF_MS = { first: 1000, most: 30_000 }
const ASK_PROVIDERS_MS = 5000

const patience = (signal: AbortSignal) => AbortSignal.any([signal, AbortSignal.timeout(ASK_PROVIDERS_MS)])

export interface SupervisorOptions extends LauncherOptions {
  mark: SigningMark
  onEngine(): void
  log: Log
}

/** Runs whichever engine this node's key and height call for, and starts it again when it fails. */
export class Supervisor {
  readonly consensusKey: Uint8Array
  /** Its key is one of those in the genesis. */
  readonly isFounder: boolean
  readonly #application: Application
  readonly #options: SupervisorOptions
  readonly #comet: CometLauncher
  readonly #retry = new Bell()
  #stop = new AbortController()
  #running: Promise<void> | undefined
  #engine: Engine | undefined
  #failure: string | null = null
  /** Why this node follows although its key should sign. */
  #hindrance: string | null = null

  constructor(application: Application, options: SupervisorOptions) {
    this.#application = application
    this.#options = options
    this.consensusKey = ed25519.getPublicKey(options.keys.consensus)
    this.isFounder = application.genesis.charter.validators.some(({ request }) =>
      sameBytes(request.consensusKey, this.consensusKey),
    )
    this.#comet = new CometLauncher(application, options, this.isFounder)
    application.on('block', () => (this.#failure = null))
  }

  get engine(): Engine | undefined {
    return this.#engine
  }

  get status(): EngineStatus {
    return { engine: this.#engine?.name ?? null, problem: this.#hindrance ?? this.#failure }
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
    const chosen = Promise.withResolvers<void>()
    this.#running = this.#supervise(this.#stop.signal, chosen.resolve)
    await chosen.promise
  }

  /** Ends a wait between attempts. */
  retryNow(): void {
    this.#retry.ring()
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
        await this.#engine.run(signal)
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
    return new Follower(this.#application, this.#options.upstream, async () => {
      this.#failure = null
      return (await this.#signingEngine(signal)) ? 'leave' : 'stay'
    })
  }

  async #signingEngine(signal: AbortSignal): Promise<Engine | undefined> {
    const application = this.#application
    this.#hindrance = null
    try {
      return isEmbeddedAt(application, application.archive.height + 1)
        ? await this.#embedded(signal)
        : await this.#comet.engine(signal)
    } catch (error) {
      if (!(error instanceof SottoError)) throw error
      this.#hindrance = error.message
      return undefined
    }
  }

  async #embedded(signal: AbortSignal): Promise<Engine | undefined> {
    const { keys, mark, now } = this.#options
    const { height } = this.#application.last
    if (!findSigner(this.#application.signersAt(height + 1), addressOf(this.consensusKey))) return undefined
    // A copy of the whole home has an old mark too, so only others can tell that it is out of date.
    const signed = mark.height <= height && (await this.#hasSigned(height + 1, signal)) ? height + 1 : height
    if (mark.height < signed) mark.height = signed
    if (mark.height === height)
      return new EmbeddedEngine(this.#application, { secretKey: keys.consensus, mark, now })
    throw new SottoError(
      'ledger_behind',
      `This key has signed block ${formatCount(mark.height)}, but the stored ledger ends at ${formatCount(height)}. It will not sign those blocks again: add a full node as a provider, and it will fetch them.`,
    )
  }

  /** Whether a provider can show this key's signature at that height. */
  async #hasSigned(height: number, signal: AbortSignal): Promise<boolean> {
    const reply = await this.#options.upstream.ask('commit', { height }, patience(signal)).catch(() => {})
    const commit = reply?.result.signed_header.commit
    if (commit?.height !== height || commit.signatures.length !== 1) return false
    return isSignedBy(this.consensusKey, this.#application.chainId, voteAt(commit, 0))
  }
}
