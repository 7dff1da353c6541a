import { ed25519 } from '@noble/curves/ed25519.js'
import { SottoError } from '../../../shared/errors.ts'
import { hostAndPort } from '../../../shared/host.ts'
import { addressOf, findSigner } from '../../ledger/consensus/validator-set.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { find } from '../../ledger/records.ts'
import type { Application } from '../application.ts'
import { CometEngine } from '../engines/cometbft.ts'
import type { Upstream } from '../engines/follower-fetch.ts'
import { type NodeKeys, peerIdOf } from './comet-home.ts'
import { type Dht, PeerTunnels } from './peer-tunnels.ts'
import {
  askForPeers,
  foundingPeers,
  listenHost,
  MAX_PEERS,
  otherPeers,
  parsePeer,
  withAddressesFrom,
} from './peers.ts'
import { findCometBft } from './program.ts'

const LOG_LINES = 500
const ASK_PROVIDERS_MS = 5000

export interface CometSettings {
  path: string | null
  listen: { host: string; port: number }
  /** Naming any makes even a node that is no validator run CometBFT. */
  peers: string[]
  hasProxy: boolean
  dht: Dht
  /** Whether the user or a founder stands behind this provider. */
  isVouched(url: string): boolean
}

export interface LauncherOptions {
  keys: NodeKeys
  cometHome: string
  /** Asked each time that CometBFT is to start. */
  cometSettings(): Promise<CometSettings>
  upstream: Upstream
  now(): number
}

/** Decides whether this node runs CometBFT, and with which peers. */
export class CometLauncher {
  readonly log: string[] = []
  readonly #application: Application
  readonly #options: LauncherOptions
  /** Whether CometBFT began with this node's key, so that it needs no peer to start. */
  readonly #isPrincipal: () => boolean
  #peers: string[] = []

  constructor(application: Application, options: LauncherOptions, isPrincipal: () => boolean) {
    this.#application = application
    this.#options = options
    this.#isPrincipal = isPrincipal
  }

  get peers(): string[] {
    return this.#peers.slice(0, MAX_PEERS)
  }

  /** Undefined if this node has no cause to run CometBFT. Throws if it has, and cannot. */
  async engine(signal: AbortSignal): Promise<CometEngine | undefined> {
    const application = this.#application
    const { keys, cometHome: home, upstream, now } = this.#options
    const { path, peers: named, hasProxy, dht, isVouched, ...settings } = await this.#options.cometSettings()
    const founders = foundingPeers(application.genesis)
    this.#peers = otherPeers([...named, ...founders], '')
    if (!this.#signs() && named.length === 0) return undefined
    if (hasProxy)
      throw new SottoError(
        'proxy_unsupported',
        'CometBFT cannot use the proxy, so it was not started. Unset the proxy to validate.',
      )
    const { path: program, advice } = await findCometBft(path)
    if (!program) throw new SottoError('cometbft_missing', advice!)

    const ownId = peerIdOf(keys)
    const listen = { ...settings.listen, host: listenHost(settings.listen.host, founders, ownId) }
    let first: string[] | undefined
    const findPeers = async (stop: AbortSignal) => {
      if ((await this.#options.cometSettings()).hasProxy) return []
      const patience = AbortSignal.any([stop, AbortSignal.timeout(ASK_PROVIDERS_MS)])
      const told = this.#isPrincipal() ? [] : await askForPeers(upstream, isVouched, patience).catch(() => [])
      // A later answer may move the peers of the first, but cannot crowd them out.
      return otherPeers([...named, ...founders, ...withAddressesFrom(told, (first ??= told)), ...told], ownId)
    }
    const peers = await findPeers(signal)
    const tunnels = new PeerTunnels(dht, keys, { named, founders })
    if (!this.#isPrincipal() && !peers.some((peer) => parsePeer(peer) ?? tunnels.addressOf(peer))) {
      throw new SottoError(
        'no_peers',
        'CometBFT has no peer to dial. Name one in the setting cometbft.peers.',
      )
    }
    const { ownPeer } = tunnels
    this.#peers = [
      `${ownId}@${hostAndPort(listen.host, listen.port)}`,
      ...(ownPeer ? [ownPeer] : []),
      ...peers,
    ]
    const onLog = (line: string) => this.log.push(line) > LOG_LINES && this.log.shift()
    return new CometEngine(application, {
      program,
      home,
      keys,
      listen,
      peers,
      findPeers,
      tunnels,
      now,
      onLog,
    })
  }

  #signs(): boolean {
    const application = this.#application
    const id = addressOf(ed25519.getPublicKey(this.#options.keys.consensus))
    const status = find(application.state(), stakingSlots.validator(id))?.status
    return (
      status === 'registered' ||
      status === 'jailed' ||
      !!findSigner(application.signersAt(application.last.height + 1), id)
    )
  }
}
