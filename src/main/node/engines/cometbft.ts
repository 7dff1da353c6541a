import { z } from 'zod'
import { SottoError } from '../../../shared/errors.ts'
import { parseJson } from '../../../shared/json.ts'
import type { Evidence } from '../../ledger/consensus/evidence.ts'
import { bodyMatchesHeader } from '../../ledger/consensus/block.ts'
import { hashHeader } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'
import {
  REPLY_JSON,
  ROUTES,
  type RouteName,
  type RouteParams,
  type RouteResult,
} from '../../ledger/gateway-protocol.ts'
import { slots } from '../../ledger/records.ts'
import type { Application } from '../application.ts'
import { abciHandler } from '../comet/abci-handler.ts'
import { listenForAbci } from '../comet/abci-socket.ts'
import { CometChild } from '../comet/child.ts'
import { clearUnfinishedDatabases, hasBlocks, writeCometHome, type CometConfig } from '../comet/comet-home.ts'
import type { PeerTunnels } from '../comet/peer-tunnels.ts'
import { joinToEngine, Redialler } from '../comet/redialler.ts'
import { checkPort, choosePort } from '../../io/ports.ts'
import { engineGenesis } from './consensus-params.ts'
import { Wakeup, type Engine } from './engine.ts'

const RPC_TIMEOUT_MS = 15_000
/** Its RPC opens only after it has replayed its blocks. */
const RPC_RETRY_MS = 200

const NetInfo = z.object({ peers: z.array(z.object({ node_info: z.object({ id: z.string() }) })).nullable() })

export interface CometOptions extends Pick<CometConfig, 'keys' | 'listen' | 'peers'> {
  program: string
  home: string
  tunnels: PeerTunnels
  /** Asks the providers again, and gives all the peers that are then known. */
  findPeers(signal: AbortSignal): Promise<string[]>
  now(): number
  onLog(line: string): void
}

/** The stock CometBFT as a child process: configured, started, watched, and its blocks copied for the gateway. */
export class CometEngine implements Engine {
  readonly name = 'cometbft'
  readonly #application: Application
  readonly #options: CometOptions
  #rpcPort = 0

  constructor(application: Application, options: CometOptions) {
    this.#application = application
    this.#options = options
  }

  async run(signal: AbortSignal): Promise<void> {
    const application = this.#application
    const { program, home, listen, tunnels, now, onLog } = this.#options
    const initialHeight = application.read(slots.network).cometbftFrom!
    await checkPort(listen.host, listen.port)
    this.#rpcPort = await choosePort()
    clearUnfinishedDatabases(home)
    if (!hasBlocks(home)) application.store.engineHeight = 0

    const committed = new Wakeup()
    const failed = new AbortController()
    const handler = abciHandler(application, { initialHeight, now, onCommit: committed.notify })
    const abci = await listenForAbci(handler, (error) => failed.abort(error))
    const stopped = AbortSignal.any([signal, failed.signal])
    const served = tunnels.serve((tunnel) => joinToEngine(tunnel, listen))
    let child: CometChild | undefined
    try {
      writeCometHome(home, {
        ...this.#options,
        genesis: engineGenesis(application, initialHeight),
        abciAddress: abci.address,
        rpcPort: this.#rpcPort,
        heartbeatMs: application.read(slots.parameters).heartbeatPeriod,
      })
      child = new CometChild(program, home, onLog)
      void child.ended.then((how) =>
        failed.abort(new SottoError('engine_stopped', `CometBFT stopped (${how}). See its log.`)),
      )
      void this.#redialler(stopped).run(stopped)
      await this.#copyBlocks(committed, stopped)
      if (!signal.aborted) throw failed.signal.reason
    } finally {
      failed.abort()
      await Promise.all([child?.stop(), ...served.map((service) => service.close())])
      await abci.close()
    }
  }

  async spread(bytes: Uint8Array): Promise<void> {
    try {
      const { code, codespace, log } = await this.#ask('broadcast_tx_sync', { tx: bytes })
      if (code !== 0) throw new SottoError(codespace, log)
    } catch (error) {
      if (!(error instanceof Error && error.message.includes('already exists in cache'))) throw error
    }
  }

  async reportEvidence(evidence: Evidence): Promise<string> {
    return (await this.#ask('broadcast_evidence', { evidence })).hash
  }

  #redialler(signal: AbortSignal): Redialler {
    const { listen, findPeers, tunnels } = this.#options
    let { peers } = this.#options
    return new Redialler({
      listen,
      connected: async () =>
        NetInfo.parse(await this.#call('net_info', {})).peers?.map(({ node_info }) => node_info.id) ?? [],
      wanted: async (isAlone) => (isAlone ? (peers = await findPeers(signal)) : peers),
      tunnelTo: (peer, stop) => tunnels.dial(peer, stop),
    })
  }

  /** ABCI carries no headers or signatures, so they come from CometBFT's RPC after each commit. */
  async #copyBlocks(committed: Wakeup, signal: AbortSignal): Promise<void> {
    const { archive, store } = this.#application
    while (!signal.aborted) {
      const height = archive.height + 1
      if (height > store.engineHeight) {
        await committed.sleep(Infinity, signal)
        continue
      }
      const answers = await Promise.all([
        this.#ask('block', { height }),
        this.#ask('commit', { height }),
      ]).catch(() => {})
      if (!answers) {
        await committed.sleep(RPC_RETRY_MS, signal)
        continue
      }
      const signed = { block: answers[0].block, commit: answers[1].signed_header.commit }
      if (
        !sameBytes(hashHeader(signed.block.header), store.execution(height).blockHash) ||
        !bodyMatchesHeader(signed.block)
      ) {
        throw new SottoError(
          'ledger_diverged',
          `CometBFT's block ${height} is not the one that was executed.`,
        )
      }
      archive.add(signed)
      this.#application.emit('block', signed)
    }
  }

  async #ask<Name extends RouteName>(method: Name, params: RouteParams<Name>): Promise<RouteResult<Name>> {
    const route = ROUTES[method]
    const result = await this.#call(method, route.params.encode(params as never))
    return route.result.parse(result) as RouteResult<Name>
  }

  async #call(method: string, params: unknown): Promise<unknown> {
    const response = await fetch(`http://127.0.0.1:${this.#rpcPort}/`, {
      method: 'POST',
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
      signal: AbortSignal.timeout(RPC_TIMEOUT_MS),
    })
    const reply = parseJson(await response.text(), REPLY_JSON)
    const { result, error } = reply as { result?: unknown; error?: { data?: string } }
    if (error) throw new SottoError('engine_refused', `CometBFT refused: ${String(error.data).slice(0, 300)}`)
    return result
  }
}
