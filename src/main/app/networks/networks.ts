import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { NetworkSummary } from '../../../shared/api/networks.ts'
import { SottoError, toErrorData } from '../../../shared/errors.ts'
import type { LightEnvironment } from '../../light/environment.ts'
import { parseInvite } from '../../light/invites/invite.ts'
import { type CheckedInvite, checkInvite } from '../../light/invites/join.ts'
import { LightNode, type Start } from '../../light/light-node.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import type { Foundation } from '../foundation.ts'
import { replaceFile } from '../replace-file.ts'
import { KEYS_FILE, Network, RECORD_FILE } from './network.ts'
import { type NetworkRecord, writeKeys, writeRecord } from './record.ts'

const MAX_NETWORKS = 32

export interface NewNetwork {
  id: string
  source: CheckedInvite | Start
  record?: Partial<NetworkRecord>
  keys?: NodeKeys
}

/** The networks of this home. */
export class Networks {
  readonly #app: Foundation
  readonly #open = new Map<string, Network>()
  /** Why each of the others could not be opened. */
  readonly #broken = new Map<string, unknown>()
  readonly #currentFile: string
  #current: string | undefined

  constructor(app: Foundation) {
    this.#app = app
    this.#currentFile = join(app.home.networks, 'current')
    app.config.onChange(() => {
      for (const { light, node } of this.all()) {
        light.reconfigure(this.#route())
        node?.retryNow()
      }
    })
  }

  /** The port settings go to the `preferred` network, or else to the current one. */
  async start(preferred?: string): Promise<void> {
    const { networks: root } = this.#app.home
    if (existsSync(this.#currentFile)) this.#current = readFileSync(this.#currentFile, 'utf8').trim()
    const lights = new Map<string, LightNode>()
    const orBroken = (id: string, open: () => void) => {
      try {
        open()
      } catch (error) {
        this.#broken.set(id, error)
        this.#app.log.error({ err: error, network: id }, 'A network could not be opened')
      }
    }
    for (const id of readdirSync(root).filter((name) => existsSync(join(root, name, RECORD_FILE)))) {
      orBroken(id, () => lights.set(id, LightNode.open(join(root, id, 'light'), this.environment())))
    }
    const named = [...lights].find(
      ([id, light]) => id === preferred || light.parameters().name === preferred,
    )?.[0]
    const primary = named ?? (lights.has(this.#current ?? '') ? this.#current : lights.keys().next().value)
    for (const [id, light] of lights) {
      const parts = { folder: join(root, id), light, takesPortSettings: id === primary }
      orBroken(id, () => this.#open.set(id, new Network(this.#app, parts)))
      if (this.#broken.has(id)) await light.close()
    }
    await Promise.all(this.all().map((network) => network.start()))
  }

  all(): Network[] {
    return [...this.#open.values()]
  }

  unopened(): { id: string; problem: string }[] {
    return [...this.#broken].map(([id, error]) => ({ id, problem: toErrorData(error).message }))
  }

  get(idOrName?: string): Network {
    const id = idOrName ?? this.#current ?? ''
    if (this.#broken.has(id)) throw this.#broken.get(id)
    const network = this.#open.get(id) ?? (idOrName === undefined ? this.all()[0] : this.#byName(idOrName))
    if (network) return network
    throw new SottoError('no_network', 'This home has no network yet. Found one, or join one with an invite.')
  }

  summaryOf(network: Network): NetworkSummary {
    const isCurrent = this.#open.has(this.#current ?? '')
      ? network.id === this.#current
      : network === this.all()[0]
    return { ...network.summary(), current: isCurrent }
  }

  use(network: Network): NetworkSummary {
    replaceFile(this.#currentFile, network.id)
    this.#current = network.id
    this.#app.events.emit('changed', { what: 'networks' })
    return this.summaryOf(network)
  }

  environment(): LightEnvironment {
    const { log, now, workers, tunnels } = this.#app
    return {
      log,
      now,
      run: (name, input, options) => workers.run(name, input, options) as never,
      dial: (address, signal) => tunnels.dial(address, signal),
      ...this.#route(),
    }
  }

  async preview(
    link: string,
    options: { signal: AbortSignal; acceptOld?: boolean },
  ): Promise<{ invite: CheckedInvite; known: Network | undefined }> {
    const { chainId } = parseInvite(link)
    const invite = await checkInvite(link, this.environment(), {
      ...options,
      known: this.#open.get(chainId)?.light,
    })
    return { invite, known: this.#open.get(chainId) }
  }

  /** Its record is written last, so a crash leaves a whole network or none. */
  async add({ id, source, record = {}, keys }: NewNetwork): Promise<Network> {
    if (this.#open.has(id)) throw new SottoError('network_exists', 'This home has that network already.')
    if (this.#open.size >= MAX_NETWORKS) {
      throw new SottoError('too_many', `A home holds at most ${MAX_NETWORKS} networks. Leave one first.`)
    }
    const folder = join(this.#app.home.networks, id)
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    if (keys) writeKeys(join(folder, KEYS_FILE), keys)
    const light = LightNode.create(join(folder, 'light'), source, this.environment())
    try {
      if (!this.#broken.has(id) || !existsSync(join(folder, KEYS_FILE)))
        writeRecord(join(folder, RECORD_FILE), record)
      const takesPortSettings = !this.all().some((other) => other.takesPortSettings)
      this.#open.set(id, new Network(this.#app, { folder, light, takesPortSettings }))
    } catch (error) {
      await light.close()
      throw error
    }
    this.#broken.delete(id)
    const network = this.get(id)
    await network.start()
    this.use(network)
    return network
  }

  /** Closes a network and opens it from its files, as a restart would. */
  async reopen(network: Network): Promise<Network> {
    const { id, folder, takesPortSettings } = network
    let light: LightNode | undefined
    try {
      await network.close()
      light = LightNode.open(join(folder, 'light'), this.environment())
      const opened = new Network(this.#app, { folder, light, takesPortSettings })
      this.#open.set(id, opened)
      await opened.start()
      return opened
    } catch (error) {
      this.#open.delete(id)
      this.#broken.set(id, error)
      await light?.close()
      throw error
    } finally {
      this.#app.events.emit('changed', { what: 'networks' })
    }
  }

  /** A validator's keys and its record of what it has signed stay, since stake may depend on them. */
  async leave(network: Network): Promise<void> {
    if (network.node?.isSigning && !network.record.demo) {
      throw new SottoError(
        'signs_blocks',
        'This computer signs blocks for that network, so it cannot leave it.',
      )
    }
    this.#open.delete(network.id)
    this.#app.events.emit('changed', { what: 'networks' })
    await network.close()
    const parts = network.record.demo
      ? ['']
      : [RECORD_FILE, 'light', 'ledger.db', 'ledger.db-wal', 'ledger.db-shm']
    for (const part of parts) rmSync(join(network.folder, part), { recursive: true, force: true })
  }

  async close(): Promise<void> {
    await Promise.all(this.all().map((network) => network.close()))
  }

  #route() {
    const { proxy, providers } = this.#app.config.values
    return { proxy: proxy ?? undefined, extraProviders: providers }
  }

  #byName(name: string): Network {
    const [network, another] = this.all().filter((known) => known.name.toLowerCase() === name.toLowerCase())
    if (network && !another) return network
    const problem = another
      ? 'Several networks have that name. Give the id.'
      : 'This home has no such network.'
    throw new SottoError('unknown_network', problem, { field: 'network' })
  }
}
