import { join } from 'node:path'
import { ed25519 } from '@noble/curves/ed25519.js'
import type { NetworkSummary, NodeStatus } from '../../../shared/api/networks.ts'
import { SottoError, toErrorData } from '../../../shared/errors.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { encodeGenesis } from '../../ledger/genesis/genesis.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import { claimOf, CopyLog } from '../copies/copy-log.ts'
import { keepUpBriefly } from '../copies/own-copy.ts'
import type { Foundation } from '../foundation.ts'
import { setLedgerAside } from './abandoned-ledger.ts'
import { NOT_ON_DHT } from './dht-gateway.ts'
import { MemberReporter } from './member-reporter.ts'
import { type NodeHost, OwnNode } from './own-node.ts'
import { assertNotHeld } from './payment-hold.ts'
import { type NetworkRecord, newKeys, readKeys, readRecord, writeKeys, writeRecord } from './record.ts'

export const RECORD_FILE = 'network.json'
export const KEYS_FILE = 'node-keys.json'

const STOPPED: NodeStatus = {
  running: false,
  problem: null,
  url: null,
  sharedAt: [],
  ...NOT_ON_DHT,
  height: null,
  peerAddress: null,
  signing: false,
  hold: null,
  clockWarning: null,
}

/** One network of this home: its light node and, if there is one, its full node. */
export class Network implements NodeHost {
  readonly id: string
  readonly folder: string
  readonly light: LightNode
  readonly reporter: MemberReporter
  readonly copies: CopyLog
  readonly takesPortSettings: boolean
  readonly #app: Foundation
  #record: NetworkRecord
  #node: OwnNode | undefined
  #nodeProblem: string | null = null
  #changing: Promise<unknown> = Promise.resolve()

  constructor(app: Foundation, parts: Pick<Network, 'folder' | 'light' | 'takesPortSettings'>) {
    this.#app = app
    this.folder = parts.folder
    this.light = parts.light
    this.takesPortSettings = parts.takesPortSettings
    this.id = parts.light.chainId
    this.#record = readRecord(join(this.folder, RECORD_FILE))
    this.copies = new CopyLog(app, this.folder)
    this.reporter = new MemberReporter(app, {
      light: this.light,
      archive: () => this.#node?.archive,
      claim: () => (this.#node ? claimOf(this.#node.archive, this.keys().peer) : null),
    })
    this.light.paymentGuard = () => assertNotHeld(this.#node?.signer, this.light)
    this.light.secondHistory.retireCopy((keptPath) => setLedgerAside(this.folder, keptPath))
  }

  get record(): NetworkRecord {
    return this.#record
  }

  get node(): OwnNode | undefined {
    return this.#node
  }

  get name(): string {
    return this.light.parameters().name
  }

  update(change: Partial<NetworkRecord>): void {
    this.#record = writeRecord(join(this.folder, RECORD_FILE), { ...this.#record, ...change })
  }

  genesis(): Uint8Array {
    return encodeGenesis(this.light.genesis)
  }

  keys(): NodeKeys {
    const path = join(this.folder, KEYS_FILE)
    return readKeys(path) ?? writeKeys(path, newKeys(this.#app.random))
  }

  /** While no full node runs. Stake may depend on the key that was here, so it is kept beside the new one. */
  replaceKeys(keys: NodeKeys): void {
    const path = join(this.folder, KEYS_FILE)
    const former = readKeys(path) ?? keys
    if (!sameBytes(former.consensus, keys.consensus))
      writeKeys(`${path}.${hexOf(ed25519.getPublicKey(former.consensus)).slice(0, 8)}`, former)
    writeKeys(path, keys)
  }

  /** The Ed25519 seed with which this computer signs blocks. */
  consensusKey(): Uint8Array {
    return this.keys().consensus
  }

  async start(): Promise<void> {
    const { light, id } = this
    const { events } = this.#app
    let engine = light.engine()
    light.subscribe((change) => {
      if (change === 'status') events.emit('sync', light.status())
      if (change !== 'block') return
      if (light.newest) this.#node?.signer.show(light.newest)
      if (engine !== light.engine()) events.emit('changed', { what: 'networks' })
      engine = light.engine()
      const { height, time } = light.tip()
      events.emit('block', { network: id, height, time: new Date(time).toISOString() })
    })
    if (this.#record.fullNode) await this.#startNode()
    light.start()
    this.reporter.start()
  }

  summary(): Omit<NetworkSummary, 'current'> {
    const { light, id, name } = this
    const { fullNode, demo } = this.#record
    const engine = light.engine()
    const founder = engine === 'embedded' && this.#node?.isPrincipal === true
    const fingerprint = hexOf(light.genesisHash)
    return {
      id,
      name,
      asset: light.nativeAsset(),
      fingerprint,
      engine,
      fullNode,
      founder,
      audit: light.isAuditing,
      demo,
    }
  }

  nodeStatus(): NodeStatus {
    return this.#node?.status() ?? { ...STOPPED, problem: this.#nodeProblem }
  }

  setFullNode(enabled: boolean): Promise<NodeStatus> {
    return this.#enqueue(async () => {
      if (!enabled && (this.summary().founder || this.#node?.signer.awaitsSuccessor)) {
        throw new SottoError(
          'founder_node',
          'This computer makes the blocks of this network, so it must stay a full node.',
        )
      }
      this.update({ fullNode: enabled, shared: enabled && this.#record.shared })
      if (!enabled) await this.#stopNode()
      else if (!this.#node) await this.#startNode()
      else if (!this.#node.status().running) await this.#node.move()
    })
  }

  share(enabled: boolean, anywhere?: boolean): Promise<NodeStatus> {
    return this.#enqueue(async () => {
      if (!this.#node)
        throw new SottoError('not_full_node', 'Only a full node can serve others. Switch to one first.')
      if (this.#app.config.values['node.host'] !== null && anywhere === undefined && !this.#node.dht.isOn) {
        throw new SottoError(
          'setting_overridden',
          'The setting node.host decides where the gateway listens. Change or clear it.',
        )
      }
      this.update(this.#node.dht.recordFor(enabled, anywhere))
      await this.#node.move()
    })
  }

  /** Runs a full node anew, once `prepare` has changed its folder. */
  restartNode(prepare: () => void): Promise<NodeStatus> {
    return this.#enqueue(async () => {
      await this.#stopNode()
      prepare()
      this.update({ fullNode: true })
      await this.#startNode()
    })
  }

  /** Makes this computer a full node, and keeps other changes to it out until `work` is done. */
  withFullNode(work: (node: OwnNode) => Promise<void>): Promise<NodeStatus> {
    return this.#enqueue(async () => {
      this.update({ fullNode: true })
      if (!this.#node) await this.#startNode()
      if (!this.#node) throw new SottoError('node_failed', this.#nodeProblem!)
      await work(this.#node)
    })
  }

  async close(): Promise<void> {
    await this.#changing
    if (this.#node) await keepUpBriefly(this.light, this.#node)
    await this.reporter.close()
    await this.#stopNode()
    this.copies.close()
    await this.light.close()
  }

  #enqueue(change: () => Promise<void>): Promise<NodeStatus> {
    const done = this.#changing.then(change)
    this.#changing = done.catch(() => {})
    return done.then(() => {
      this.#app.events.emit('changed', { what: 'networks' })
      return this.nodeStatus()
    })
  }

  /** A full node that cannot start leaves the light node, and so the wallets, working. */
  async #startNode(): Promise<void> {
    try {
      this.#node = new OwnNode(this.#app, this)
      const [{ signer, archive }, { peer }] = [this.#node, this.keys()]
      signer.members.on('copy', (claim) => this.copies.hear(claim, archive, peer))
      await this.#node.start()
    } catch (error) {
      await this.#stopNode()
      this.#nodeProblem = toErrorData(error).message
      this.#app.log.error({ err: error, network: this.id }, 'The full node could not start')
    }
  }

  async #stopNode(): Promise<void> {
    const node = this.#node
    this.#node = undefined
    this.#nodeProblem = null
    await node?.close()
  }
}
