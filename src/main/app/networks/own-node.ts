import { networkInterfaces } from 'node:os'
import type { NodeStatus } from '../../../shared/api/networks.ts'
import { toErrorData } from '../../../shared/errors.ts'
import { hostAndPort } from '../../../shared/host.ts'
import { choosePort } from '../../io/ports.ts'
import { validatorIdOf } from '../../ledger/consensus-key.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { find } from '../../ledger/records.ts'
import type { Reader } from '../../ledger/state/state.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Change } from '../../light/sync/change-feed.ts'
import type { Application } from '../../node/application.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import { isAnyAddress, isLoopback, LOOPBACK, parsePeer } from '../../node/comet/peers.ts'
import { FullNode } from '../../node/full-node.ts'
import type { Foundation } from '../foundation.ts'
import { AddressSuccession } from './address-succession.ts'
import { DhtGateway, type GatewayRole } from './dht-gateway.ts'
import { ownGateway } from './own-gateway.ts'
import { peerRoutes } from './peer-routes.ts'
import type { NetworkRecord } from './record.ts'

const EVERYWHERE = '0.0.0.0'

/** What a full node takes from the network that it belongs to. */
export interface NodeHost {
  folder: string
  light: LightNode
  record: NetworkRecord
  /** The port settings apply to one network of the home. */
  takesPortSettings: boolean
  genesis(): Uint8Array
  keys(): NodeKeys
  reporter: { hearsSigner: boolean }
  update(change: Partial<NetworkRecord>): void
}

function ownAddresses(): string[] {
  const all = Object.values(networkInterfaces()).flat()
  return all.flatMap((entry) => (entry && !entry.internal && entry.family === 'IPv4' ? [entry.address] : []))
}

/** This home's full node of one network, wired to its settings, workers and light node. */
export class OwnNode {
  readonly dht: DhtGateway
  readonly succession: AddressSuccession
  readonly #app: Foundation
  readonly #host: NodeHost
  readonly #node: FullNode
  #portProblem: string | null = null
  /** What it was to the network after the last block, so that a change is noticed. */
  #standing = ''
  #stopListening = () => {}

  constructor(app: Foundation, host: NodeHost) {
    this.#app = app
    this.#host = host
    const { workers, log, now, random } = app
    const { light } = host
    this.#node = new FullNode({
      folder: host.folder,
      genesis: host.genesis(),
      keys: host.keys(),
      log,
      now,
      random,
      workers: { size: workers.size, check: (tasks) => workers.run('checkProofs', tasks) },
      async checkFault(file) {
        const finding = await workers.run('checkFaultFile', file)
        return finding.valid ? finding : undefined
      },
      upstream: {
        ask: (route, params, signal) => light.ask(route, params, signal),
        passOver: (url, lie) => light.providers.passOver(url, lie),
        onNews: (listener) => light.subscribe((change) => change === 'block' && listener()),
      },
      announcements: light.directory,
      takeAddresses: (transfer) => this.succession.take(transfer),
      cometSettings: async () => ({ ...(await this.#cometSettings()), ...peerRoutes(app, light.providers) }),
      onEngine: () => this.#setOwnProvider(),
      hearsSigner: () => host.reporter.hearsSigner,
    })
    this.dht = new DhtGateway(app, host, () => this.#node.gateway)
    this.succession = new AddressSuccession(app, host, { node: this.#node, dht: this.dht })
    this.signer.on('change', () => {
      app.events.emit('changed', { what: 'networks' })
      this.#followRole()
    })
    this.#node.application.on('block', () => this.#followSigning())
    if (light.newest) this.signer.show(light.newest)
  }

  get signer() {
    return this.#node.signer
  }

  get archive() {
    return this.#node.application.archive
  }

  /** The public half of the key with which it would sign. */
  get consensusKey(): Uint8Array {
    return this.#node.consensusKey
  }

  /** Its key is the embedded engine's signer, or one of those with which CometBFT began. */
  get isPrincipal(): boolean {
    return this.#node.supervisor.isPrincipal
  }

  /** A former signer counts until it has a block of the next, since until then the chain ends here. */
  get isSigning(): boolean {
    return this.isPrincipal || this.#node.engineStatus().engine === 'cometbft' || this.signer.awaitsSuccessor
  }

  /** How many transactions that it took as the signer still wait for the next. */
  get backlog(): number {
    return this.#node.supervisor.backlog.size
  }

  /** The ledger's records after its last block. */
  get state(): Reader {
    return this.#node.application.state()
  }

  /** A validator has had its key, which can then not be registered again. */
  get isRegistered(): boolean {
    return find(this.state, stakingSlots.validator(validatorIdOf(this.consensusKey))) !== undefined
  }

  /** Who signs the next block, by this ledger. */
  get nextSigners() {
    return this.#node.application.signersAt(this.archive.height + 1)
  }

  get isStandingBy(): boolean {
    return this.signer.standsBy
  }

  get cometLog(): string[] {
    return this.#node.supervisor.cometLog
  }

  async start(): Promise<void> {
    this.#standing = this.#standingNow()
    this.#advertise()
    await this.#node.supervisor.start()
    const { application } = this.#node
    const { archive } = application
    this.#host.light.renewal.setOwnLedger({
      height: () => archive.height,
      hashAt: (height) => archive.meta(height)?.commit.blockId.hash,
      block(height) {
        const signed = archive.meta(height)
        if (!signed) return undefined
        const [validators, nextValidators] = [
          application.signersAt(height),
          application.signersAt(height + 1),
        ]
        return { header: signed.header, commit: signed.commit, validators, nextValidators }
      },
      retryNow: () => this.retryNow(),
    })
    await this.#listen()
    this.#stopListening = this.#host.light.subscribe((change) => this.#hear(change))
  }

  /** Follows a change in whether the network is shared. */
  async move(): Promise<void> {
    // The light node lets go first, or it would take the closed connection for a failure.
    this.#host.light.setOwnNode(undefined)
    await this.#listen()
    if (this.isPrincipal) await this.#host.light.sync().catch(() => {})
    if (this.#node.engineStatus().engine !== 'cometbft') return
    await this.#node.supervisor.stop()
    await this.#node.supervisor.start()
  }

  /** For work that extends the ledger by itself. */
  async withEngineStopped(work: (application: Application) => Promise<void>): Promise<void> {
    const { supervisor, application } = this.#node
    await supervisor.stop()
    await work(application).finally(() => supervisor.start())
  }

  /** Of a block in the archive. */
  lightBlock(height: number): LightBlock {
    const { application } = this.#node
    const { header, commit } = application.archive.meta(height)!
    return {
      header,
      commit,
      validators: application.signersAt(height),
      nextValidators: application.signersAt(height + 1),
    }
  }

  retryNow(): void {
    this.#node.supervisor.retryNow()
  }

  /** Where others reach the gateway; on loopback if that is all there is. */
  inviteUrls(): string[] {
    const { sharedAt, url } = this.status()
    return sharedAt.length > 0 || !url ? sharedAt : [url]
  }

  status(): NodeStatus {
    const { gateway, application } = this.#node
    const { engine, problem } = this.#node.engineStatus()
    const urlAt = (host: string) => `ws://${hostAndPort(host, gateway!.port)}`
    const hosts =
      !gateway || isLoopback(gateway.host) ? [] : isAnyAddress(gateway.host) ? ownAddresses() : [gateway.host]
    const publicUrl = this.#host.takesPortSettings ? this.#app.config.values['node.publicUrl'] : null
    const peer = engine === 'cometbft' ? parsePeer(this.#node.enginePeers()[0]!) : undefined
    const tunnelPeer = peer && this.#node.enginePeers().find((each) => each.startsWith(`${peer.id}@dht:`))
    const peerHost = peer && isAnyAddress(peer.host) ? (ownAddresses()[0] ?? LOOPBACK) : peer?.host
    return {
      running: gateway !== undefined && this.#portProblem === null,
      problem: this.#portProblem ?? problem,
      url: gateway ? urlAt(isAnyAddress(gateway.host) ? LOOPBACK : gateway.host) : null,
      sharedAt: publicUrl ? [publicUrl] : hosts.map(urlAt),
      ...this.dht.status(),
      height: application.archive.height,
      peerAddress: peer ? (tunnelPeer ?? `${peer.id}@${hostAndPort(peerHost!, peer.port)}`) : null,
      ...this.signer.status(engine),
    }
  }

  async close(): Promise<void> {
    this.#stopListening()
    this.succession.close()
    this.#host.light.renewal.setOwnLedger(undefined)
    this.#host.light.directory.setOwn(undefined)
    this.#host.light.setOwnNode(undefined)
    await this.dht.close()
    await this.#node.close()
  }

  get #role(): GatewayRole {
    return this.isStandingBy || this.succession.isHandedOver ? 'standby' : 'primary'
  }

  #followRole(): void {
    if (this.dht.role === undefined || this.dht.role === this.#role) return
    // The old key is let go of in the background, since the DHT may take a while to forget it.
    void this.dht.close()
    this.#advertise()
    void this.dht.follow()
  }

  /** After each block, since any may move the signing to this computer or away from it. */
  #followSigning(): void {
    if (this.dht.role === undefined) return
    this.#handAddressOver()
    const standing = this.#standingNow()
    if (standing === this.#standing) return
    this.#standing = standing
    this.#followRole()
    this.#setOwnProvider()
    this.#app.events.emit('changed', { what: 'networks' })
  }

  /** The light node may have found the next signer while the follower waited to try again. */
  #hear(change: Change): void {
    if (change === 'status') this.#handAddressOver()
    else if (change === 'block' && this.signer.awaitsSuccessor) this.retryNow()
  }

  #standingNow(): string {
    return [this.isPrincipal, this.signer.awaitsSuccessor].join()
  }

  #handAddressOver(): void {
    void this.succession.handOver().then((isTaken) => isTaken && this.#followRole())
  }

  #advertise(): void {
    this.dht.start(this.#role)
    this.#host.light.directory.setOwn(ownGateway(this.#app, this.#host.keys(), this))
  }

  #listenHost(): string {
    return this.#app.config.values['node.host'] ?? (this.#host.record.shared ? EVERYWHERE : LOOPBACK)
  }

  async #listen(): Promise<void> {
    const host = this.#listenHost()
    const setting = this.#host.takesPortSettings ? this.#app.config.values['node.port'] : null
    try {
      const { port } = await this.#node.listen(
        host,
        setting || this.#host.record.port || (await choosePort(host)),
      )
      if (port !== this.#host.record.port) this.#host.update({ port })
      this.#portProblem = null
    } catch (error) {
      // Invites name the port, so it is not given up. This home's own wallets go on through another.
      this.#portProblem = toErrorData(error).message
      await this.#node.listen(LOOPBACK, 0)
    }
    await this.dht.follow()
    this.#setOwnProvider()
  }

  /** A follower only repeats what the providers said, so the light node goes on asking them. */
  #setOwnProvider(): void {
    const { url } = this.status()
    this.#host.light.setOwnNode(this.isSigning && url ? url : undefined)
  }

  async #cometSettings() {
    const { values } = this.#app.config
    const { record, takesPortSettings } = this.#host
    const host = record.cometIsPublic ? EVERYWHERE : this.#listenHost()
    const port =
      (takesPortSettings && values['cometbft.port']) || record.cometPort || (await choosePort(host))
    if (port !== record.cometPort) this.#host.update({ cometPort: port })
    const peers = takesPortSettings ? values['cometbft.peers'].map((peer) => peer.toLowerCase()) : []
    return { path: values['cometbft.path'], listen: { host, port }, peers, hasProxy: values.proxy !== null }
  }
}
