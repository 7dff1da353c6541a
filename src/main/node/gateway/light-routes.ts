// The routes that a light node uses. ledger/gateway-protocol.ts gives their shapes.
import { SottoError, toErrorData } from '../../../shared/errors.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { encodeGenesis, genesisHash } from '../../ledger/genesis/genesis.ts'
import {
  FAULT_CHUNK_BYTES,
  GATEWAY_PROTOCOL,
  MAX_HEADERS,
  MAX_MEMPOOL_LISTED,
  STREAM_PAGE,
  StreamPage,
  type RouteName,
  type RouteParams,
  type RouteResult,
} from '../../ledger/gateway-protocol.ts'
import { provePage } from '../../ledger/state/snapshot.ts'
import { proveReads } from '../../ledger/state/witness.ts'
import type { ServedNode } from '../served-node.ts'
import { announcementRoutes } from './announcement-routes.ts'
import type { Client } from './client.ts'
import { Uploads } from './uploads.ts'

const NO_BLOCK_YET = 'No block yet. A network begins once over two thirds of its validators have started.'
const VALIDATORS_PER_PAGE = { usual: 30, most: 100 }
const RUN_BYTES_PER_UNIT = 16 * 1024
/** After these it is not known whether a transaction will confirm, so they are no refusal. */
const UNDECIDED = ['busy', 'internal', 'no_provider', 'engine_refused', 'disk_full']

export type LightRoutes = {
  [Name in RouteName]: (
    params: RouteParams<Name>,
    client: Client,
  ) => RouteResult<Name> | Promise<RouteResult<Name>>
}

export function unavailable(what: string): never {
  throw new SottoError('not_found', `This node does not have ${what}.`)
}

export function lightRoutes(node: ServedNode): LightRoutes {
  const { application, faultProofs } = node
  const { archive, store, mempool } = application
  const uploads = new Uploads(node.now)
  const genesis = encodeGenesis(application.genesis)
  const hello = {
    protocol: GATEWAY_PROTOCOL,
    chain_id: application.chainId,
    genesis_hash: genesisHash(application.genesis),
  }
  const metaAt = (height: number) => archive.meta(height) ?? unavailable(`block ${height}`)
  const stateAt = (height: number) =>
    height <= application.last.height
      ? store.state.at(height)
      : unavailable(`the state after block ${height}`)

  return {
    hello(_, client) {
      client.wantsNotices = true
      return hello
    },
    ledger_genesis: () => ({ genesis }),
    commit({ height }) {
      if (archive.height === 0) throw new SottoError('not_found', NO_BLOCK_YET)
      const { header, commit } = metaAt(height ?? archive.height)
      return { signed_header: { header, commit }, canonical: true }
    },
    validators({ height, page, per_page }) {
      const at = height ?? archive.height
      if (at < 1 || at > application.last.height + 1) unavailable(`the validators of block ${at}`)
      const all = application.signersAt(at)
      const size = Math.min(per_page || VALIDATORS_PER_PAGE.usual, VALIDATORS_PER_PAGE.most)
      const validators = all.slice(((page || 1) - 1) * size, (page || 1) * size)
      return { block_height: at, validators, count: validators.length, total: all.length }
    },
    block({ height }) {
      const { commit } = metaAt(height ?? archive.height)
      return { block_id: commit.blockId, block: archive.block(commit.height)! }
    },
    headers({ from, to }, client) {
      if (to < from || to - from >= MAX_HEADERS) {
        throw new SottoError(
          'invalid_params',
          `Ask for from 1 to ${MAX_HEADERS} headers, in ascending order.`,
        )
      }
      client.allowance.charge((to - from) / 4)
      return { headers: Array.from({ length: to - from + 1 }, (_, i) => metaAt(from + i).header) }
    },
    block_range({ from, to }, client) {
      if (from < 1 || to < from)
        throw new SottoError('invalid_params', 'Ask for blocks from height 1 on, in ascending order.')
      const run = archive.run(from, to)
      client.allowance.charge(run.length / RUN_BYTES_PER_UNIT)
      return { run, newest: archive.height }
    },
    state_proof({ height, keys }, client) {
      client.allowance.charge(keys.length / 4)
      return { witness: proveReads(stateAt(height), { keys }) }
    },
    stream_page({ height, start }) {
      const { stream } = stateAt(height).lists
      if (start > stream.size) unavailable(`stream entry ${start}`)
      return {
        page: Buffer.from(StreamPage.encode(provePage(stream, start, STREAM_PAGE))).toString('base64'),
      }
    },
    async broadcast_tx_sync({ tx }, client) {
      client.chargeHeavy()
      const answer = { code: 0, data: '', log: '', codespace: '', hash: sha256(tx) }
      try {
        await node.submit(tx)
        return answer
      } catch (error) {
        const { code, message } = toErrorData(error)
        if (UNDECIDED.includes(code)) throw error
        return { ...answer, code: 1, codespace: code, log: message }
      }
    },
    unconfirmed_txs({ limit }) {
      const txs = mempool.all.slice(0, Math.min(limit || 30, MAX_MEMPOOL_LISTED)).map(({ bytes }) => bytes)
      return { n_txs: txs.length, total: mempool.all.length, total_bytes: mempool.bytes, txs }
    },
    async broadcast_evidence({ evidence }, client) {
      client.chargeHeavy()
      return { hash: await node.reportEvidence(evidence) }
    },
    fee_hint: () => ({ rate: node.fees().normal }),
    engine_peers: () => ({ peers: node.enginePeers() }),
    ...announcementRoutes(node.announcements),
    fault_proofs: () => ({ proofs: faultProofs.list() }),
    fault_proof: ({ id, offset }) => ({
      chunk: faultProofs.chunk(id, offset, FAULT_CHUNK_BYTES) ?? unavailable('that proof'),
    }),
    member_report: (report, client) => node.signer.hear(client, report),
    transfer_addresses(transfer, client) {
      client.chargeHeavy()
      return { receipt: node.takeAddresses?.(transfer) ?? unavailable('a place on the DHT') }
    },
    submit_blocks: async (part, client) => ({
      kept: await uploads.receive(client, part, (run) => node.signer.take(run)),
    }),
    submit_fault_proof: async (part, client) => ({
      kept: await uploads.receive(client, part, (file) => faultProofs.offer(file)),
    }),
  }
}
