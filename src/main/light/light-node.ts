import type { SyncStatus } from '../../shared/api/networks.ts'
import { hasCode, SottoError } from '../../shared/errors.ts'
import { unlessAborted } from '../../shared/unless-aborted.ts'
import type { LightBlock } from '../ledger/consensus/commit.ts'
import type { Header } from '../ledger/consensus/header.ts'
import type { Trusted } from '../ledger/consensus/verifier.ts'
import type { RouteName, RouteParams } from '../ledger/gateway-protocol.ts'
import type { Genesis } from '../ledger/genesis/genesis.ts'
import type { Moment } from '../ledger/moment.ts'
import type { Parameters } from '../ledger/parameters.ts'
import type { AnchorClaim } from '../verifier/anchor.ts'
import { Auditor } from './audit/auditor.ts'
import type { LightEnvironment } from './environment.ts'
import { Explorer } from './explorer/explorer.ts'
import { nativeLabel, supplyAccounts } from './explorer/supply.ts'
import { actOnFault } from './faults/faults.ts'
import { Directory } from './gateways/directory.ts'
import { linksFromGenesis } from './headers/links.ts'
import { standingOf } from './headers/old-anchor.ts'
import { isBeyondDoubt } from './headers/past.ts'
import { makeInvite } from './invites/inviting.ts'
import type { CheckedInvite } from './invites/join.ts'
import { originOf } from './origin.ts'
import { openParts, type Parts } from './parts.ts'
import { newRecord } from './providers/peer.ts'
import { Providers, type Route } from './providers/providers.ts'
import { askFeeHint, type Submission, submit } from './providers/submission.ts'
import { Renewal } from './renewal/renewal.ts'
import { SecondHistory } from './second-history/second-history.ts'
import type { StateProof } from './store/header-store.ts'
import { StreamStore } from './store/stream-store.ts'
import { TrustFiles } from './store/trust-files.ts'
import { type Change, ChangeFeed } from './sync/change-feed.ts'
import { Follower } from './sync/follower.ts'
import { proveKeys, type ProvenState } from './sync/proven-state.ts'
import { assertFollowing, notSynced } from './sync/readiness.ts'
import { statusOf } from './sync/status.ts'
import { SyncLoop } from './sync/sync-loop.ts'

/** What a light node begins with if it has no invite. */
export interface Start {
  genesis: Uint8Array
  block?: CheckedInvite['block']
  providers?: string[]
}

/**
 * One network as this computer has verified it. Reads are local and synchronous; all wallets share them. This class
 * wires the jobs in the folders beside it together for the layers above, and none of those jobs imports it.
 */
export class LightNode {
  readonly chainId: string
  readonly genesis: Genesis
  readonly genesisHash: Uint8Array
  readonly stream: StreamStore
  readonly providers: Providers
  readonly directory: Directory
  readonly explorer: Explorer
  readonly renewal: Renewal
  /** Throws if the host has a reason of its own not to pay. */
  paymentGuard = () => {}
  readonly secondHistory: SecondHistory
  readonly #files: TrustFiles
  readonly #parts: Parts
  readonly #follower: Follower
  readonly #auditor: Auditor
  readonly #loop: SyncLoop
  readonly #changes: ChangeFeed
  #closing: Promise<void> | undefined

  /** Without an invite it trusts the genesis, which the caller has made or checked. */
  static create(folder: string, source: CheckedInvite | Start, env: LightEnvironment): LightNode {
    const files = new TrustFiles(folder)
    const { providers } = 'preview' in source ? source.preview : source
    files.update({
      genesisHash: originOf(source.genesis).genesisHash,
      ...(source.block && { trusted: source.block }),
      ...(providers && { providers: providers.map(newRecord) }),
    })
    files.saveGenesis(source.genesis)
    return new LightNode(files, env)
  }

  static open(folder: string, env: LightEnvironment): LightNode {
    return new LightNode(new TrustFiles(folder), env)
  }

  private constructor(files: TrustFiles, env: LightEnvironment) {
    const changes = (this.#changes = new ChangeFeed(() => this.status(), env.log))
    const emitStatus = () => changes.emit('status')
    const parts = (this.#parts = openParts(files, env, {
      // A cache that is found damaged as it opens needs no trigger: the first round fills it.
      trigger: () => this.#loop?.trigger(),
      onAlarm: () => this.#onAlarm(),
      emit: (change) => changes.emit(change),
    }))
    const { origin, alarms, stream } = parts
    this.#files = files
    this.chainId = origin.chainId
    this.genesis = origin.genesis
    this.genesisHash = origin.genesisHash
    this.stream = stream
    this.providers = parts.providers
    this.#loop = new SyncLoop(parts, {
      follow: () => this.#follower.round(),
      afterRound: () => this.#afterRound(),
    })
    this.directory = new Directory(parts, files)
    this.renewal = new Renewal(parts, emitStatus)
    this.secondHistory = new SecondHistory(parts, files)
    this.#follower = new Follower(parts, this.renewal, this.secondHistory)
    this.#auditor = new Auditor(parts, files.path('audit.sqlite'), emitStatus)
    this.#auditor.switch(files.trust.isAuditing)
    this.explorer = new Explorer(parts, () => this.status().height)
    if (alarms.halt?.kind === 'fraud') stream.voidFrom(alarms.halt.height)
  }

  /** Follows the chain in the background until closed. */
  start(): void {
    this.#loop.start()
  }

  /** Tries every provider at once, whatever its backoff; after the computer has slept, for instance. */
  wake(): void {
    this.providers.retryNow()
    this.#loop.trigger()
  }

  /** Resolves when all that the providers have now is verified, and rejects with the reason if it cannot be. */
  async sync(signal?: AbortSignal): Promise<SyncStatus> {
    this.providers.retryNow()
    await unlessAborted(this.#loop.runOnce(), signal)
    return this.status()
  }

  close(): Promise<void> {
    this.#changes.close()
    const stopped = Promise.all([this.#loop.stop(), this.#auditor.close()])
    this.providers.close()
    return (this.#closing ??= stopped.then(() => {
      this.stream.close()
      this.#parts.chain.close()
    }))
  }

  subscribe(listener: (change: Change) => void): () => void {
    return this.#changes.subscribe(listener)
  }

  status(): SyncStatus {
    const { checkedAt } = this.#follower
    return statusOf(this.#parts, {
      outcome: this.#loop.outcome,
      renewal: this.renewal,
      checkedAt,
      auditedHeight: this.#auditor.height,
    })
  }

  get trusted(): Trusted {
    return this.#parts.chain.trusted
  }

  get newest(): LightBlock | undefined {
    return this.#parts.chain.newest
  }

  /** The last verified block, and the time of the header that proves it. */
  tip(): Moment {
    return {
      height: this.status().height,
      time: this.#parts.replica.state?.time ?? this.genesis.charter.time,
    }
  }

  state(): ProvenState {
    const { state } = this.#parts.replica
    if (!state) throw notSynced()
    return state
  }

  parameters(): Parameters {
    return (this.#parts.replica.state ?? this.genesis.charter).parameters
  }

  nativeAsset() {
    return nativeLabel(this.parameters())
  }

  engine(): 'embedded' | 'cometbft' {
    const from = this.#parts.replica.state?.network.cometbftFrom ?? Infinity
    return this.trusted.height + 1 >= from ? 'cometbft' : this.genesis.charter.engine
  }

  supply() {
    const state = this.state()
    const audited = this.#auditor.vouchesFor(state.proof.block.header)
    return { data: supplyAccounts(state, this.stream.assets()), audited }
  }

  assertCanPay(): void {
    this.paymentGuard()
    assertFollowing(this.#parts)
  }

  async submit(transaction: Uint8Array, signal?: AbortSignal): Promise<Submission> {
    this.assertCanPay()
    if (signal?.aborted) throw new SottoError('cancelled', 'The payment was cancelled before it was sent.')
    return unlessAborted(submit(this.providers, transaction), signal).catch((error: unknown) => {
      if (hasCode(error, 'cancelled')) return { outcome: 'unknown' }
      throw error
    })
  }

  /** For each 1,000 bytes. Only a provider's word, so cap it. */
  feeHint(signal?: AbortSignal): Promise<bigint | undefined> {
    return unlessAborted(askFeeHint(this.providers), signal)
  }

  /** For this computer's full node: the unverified reply of the first other provider that gives one. */
  ask<Name extends RouteName>(name: Name, params: RouteParams<Name>, signal?: AbortSignal) {
    const others = this.providers
      .usable()
      .filter((peer) => peer.isDue && !this.providers.isOwn(peer) && this.secondHistory.mayCopyFrom(peer))
    const reply = this.providers.useAny(
      async (gateway, { url }) => ({ result: await gateway.ask(name, params), url }),
      others,
    )
    return unlessAborted(reply, signal)
  }

  /** `urls` come first, then the providers that answer. */
  invite(urls: string[] = [], fits = (_url: string) => true) {
    const embeddedLedger = this.engine() === 'embedded' ? this.renewal.ownLedger : undefined
    return makeInvite(this.#parts, { urls, fits, embeddedLedger })
  }

  /** Takes the header and the providers of an invite that was checked with this node as `known`. */
  renew(invite: CheckedInvite): void {
    for (const url of invite.preview.providers) this.providers.add(url, 'invite')
    this.secondHistory.noticeInvite(invite)
    this.#parts.alarms.assertNotHalted()
    this.#parts.chain.accept([invite.block])
    this.#loop.forgetOutcome()
    this.wake()
  }

  /** This computer's full node: asked first, never through the proxy, and able to renew expired trust. */
  setOwnNode(url: string | undefined): void {
    this.providers.store.setOwn(url)
  }

  reconfigure(route: Route): void {
    this.providers.reconfigure(route)
  }

  get isAuditing(): boolean {
    return this.#files.trust.isAuditing
  }

  setAudit(isAuditing: boolean): void {
    this.#files.update({ isAuditing })
    this.#auditor.switch(isAuditing)
    this.#changes.emit('status')
    this.#loop.trigger()
  }

  evidence() {
    const { alarms } = this.#parts
    const { name, bytes } = (!alarms.halt && this.secondHistory.keptEvidence()) || alarms.evidence()
    return { file: { name, base64: Buffer.from(bytes).toString('base64') } }
  }

  /** Checks a fault proof, and halts if it is about the chain that this node trusts. Says whether it is. */
  async reportFault(json: unknown): Promise<boolean> {
    const file = new TextEncoder().encode(JSON.stringify(json))
    const finding = await this.#parts.env.run('checkFaultFile', file)
    if (!finding.valid || finding.chainId !== this.chainId) return false
    // Catching up first keeps out a validator who has retired since we last looked. Offline, we judge as we stand.
    if (finding.height >= this.trusted.height) await this.sync().catch(() => {})
    return actOnFault(this.#parts, finding, file)
  }

  /** The provider sees the keys, so no wallet asks for its own this way. */
  async proveState(keys: Uint8Array[], signal?: AbortSignal): Promise<StateProof> {
    const { block } = this.state().proof
    const { witness } = await unlessAborted(
      this.providers.useAny((gateway) => proveKeys(gateway, block, keys)),
      signal,
    )
    return { block, witness }
  }

  /** The blocks, below `block`, by whose signatures an outsider gets to it from the genesis validators. */
  linksTo(block: LightBlock, signal?: AbortSignal): Promise<LightBlock[]> {
    return linksFromGenesis(this.#parts, block, signal)
  }

  /** How a proof's anchor stands with this computer's ledger. It follows no chain of hashes. */
  standingOf(claim: AnchorClaim) {
    return standingOf(this.#parts, claim)
  }

  /** Undefined above the newest verified header. It is in doubt if only a validator who has left vouches for it. */
  async headerAt(height: number): Promise<{ header: Header; isInDoubt: boolean } | undefined> {
    if (height < 1 || height > this.trusted.height) return undefined
    const header = (await this.explorer.headers(height, height))[0]!
    return { header, isInDoubt: !(await isBeyondDoubt(this.#parts, header)) }
  }

  async #afterRound(): Promise<void> {
    const isHeard = this.providers.usable().some(({ state }) => state === 'connected')
    if (isHeard || this.#parts.alarms.halt) this.#auditor.trigger()
    this.#changes.emit('status')
    await this.directory.round()
  }

  #onAlarm(): void {
    const { alarms, env } = this.#parts
    if (alarms.current) env.log.error({ network: this.chainId, alarm: alarms.current }, 'An alarm was raised')
    if (alarms.halt?.kind === 'fraud') {
      this.stream.voidFrom(alarms.halt.height)
      this.#changes.emit('stream')
      this.#loop.trigger()
    }
    this.#changes.emit('status')
  }
}
