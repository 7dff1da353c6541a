// More of CometBFT's JSON-RPC, which Sotto's light node does not need but other clients expect.
import { z } from 'zod'
import { SottoError } from '../../../shared/errors.ts'
import { VERSION } from '../../../shared/version.ts'
import { BlockJson } from '../../ledger/consensus/block-json.ts'
import { Count, Hash } from '../../ledger/consensus/json-fields.ts'
import { BlockIdJson, HeaderJson, PublicKeyJson } from '../../ledger/consensus/json.ts'
import { addressOf, findSigner } from '../../ledger/consensus/validator-set.ts'
import { COMETBFT_VERSION } from '../comet/program.ts'
import { consensusParams, engineGenesis } from '../engines/consensus-params.ts'
import type { ServedNode } from '../served-node.ts'
import { unavailable } from './light-routes.ts'

const BLOCKCHAIN_PAGE = 20
const AtHeight = z.object({ height: Count.nullish() })
const Range = z.object({ minHeight: Count.nullish(), maxHeight: Count.nullish() })
/** Hex in a URL, and base64 in JSON. */
const ByHash = z.object({
  hash: z.union([Hash, z.base64().transform((text) => Buffer.from(text, 'base64'))]),
})

/** The parameters of each of CometBFT's routes that a gateway serves, in the order of its rpc/core/routes.go. */
const POSITIONS = new Map(
  Object.entries({
    health: [],
    status: [],
    abci_info: [],
    genesis: [],
    consensus_params: ['height'],
    header: ['height'],
    block: ['height'],
    block_by_hash: ['hash'],
    blockchain: ['minHeight', 'maxHeight'],
    commit: ['height'],
    validators: ['height', 'page', 'per_page'],
    unconfirmed_txs: ['limit'],
    num_unconfirmed_txs: [],
    broadcast_tx_sync: ['tx'],
    broadcast_evidence: ['evidence'],
  }),
)

/** As in CometBFT, a list must have a place for every parameter, and null leaves one out. */
export function namedParams(method: string, params: unknown): unknown {
  const names = POSITIONS.get(method)
  if (!names || !Array.isArray(params)) return params
  if (params.length === names.length) return Object.fromEntries(names.map((name, i) => [name, params[i]]))
  const wanted = names.length === 0 ? 'no parameters' : `[${names.join(', ')}], with null for one left out`
  throw new SottoError('invalid_params', `${method} takes ${wanted}.`)
}

export function cometRoutes(node: ServedNode): Record<string, (params: unknown) => unknown> {
  const { application, consensusKey } = node
  const { archive, mempool, chainId } = application
  const metaAt = (height: number) => archive.meta(height) ?? unavailable(`block ${height}`)
  const heightOf = (params: unknown) => AtHeight.parse(params).height ?? archive.height

  function syncInfo(prefix: string, height: number) {
    const { header, commit } = metaAt(height)
    const { app_hash, time } = HeaderJson.encode(header)
    return {
      [`${prefix}_block_hash`]: Hash.encode(commit.blockId.hash),
      [`${prefix}_app_hash`]: app_hash,
      [`${prefix}_block_height`]: `${height}`,
      [`${prefix}_block_time`]: time,
    }
  }

  return {
    health: () => ({}),
    status: () => ({
      node_info: {
        protocol_version: { p2p: '8', block: '11', app: '0' },
        id: node.peerId,
        listen_addr: 'tcp://0.0.0.0:0',
        network: chainId,
        version: COMETBFT_VERSION,
        channels: '',
        moniker: 'sotto',
        other: { tx_index: 'off', rpc_address: '' },
      },
      sync_info: { ...syncInfo('latest', archive.height), ...syncInfo('earliest', 1), catching_up: false },
      validator_info: {
        address: Hash.encode(addressOf(consensusKey)),
        pub_key: PublicKeyJson.encode(consensusKey),
        voting_power: `${findSigner(application.signersAt(archive.height), addressOf(consensusKey))?.power ?? 0}`,
      },
    }),
    abci_info: () => ({
      response: {
        data: 'sotto',
        version: VERSION,
        last_block_height: `${application.last.height}`,
        last_block_app_hash: Buffer.from(application.last.appHash).toString('base64'),
      },
    }),
    genesis: () => ({ genesis: engineGenesis(application, 1) }),
    consensus_params: (params) => ({
      block_height: `${heightOf(params)}`,
      consensus_params: consensusParams(application),
    }),
    header: (params) => ({ header: HeaderJson.encode(metaAt(heightOf(params)).header) }),
    block_by_hash(params) {
      const height = archive.heightOf(ByHash.parse(params).hash) ?? unavailable('that block')
      return {
        block_id: BlockIdJson.encode(metaAt(height).commit.blockId),
        block: BlockJson.encode(archive.block(height)!),
      }
    },
    blockchain(params) {
      const { minHeight, maxHeight } = Range.parse(params)
      const top = Math.min(maxHeight || Infinity, archive.height)
      const length = Math.min(BLOCKCHAIN_PAGE, top - (minHeight || 1) + 1)
      const block_metas = Array.from({ length }, (_, i) => metaAt(top - i)).map((meta) => ({
        block_id: BlockIdJson.encode(meta.commit.blockId),
        block_size: `${meta.size}`,
        header: HeaderJson.encode(meta.header),
        num_txs: `${meta.transactions}`,
      }))
      return { last_height: `${archive.height}`, block_metas }
    },
    num_unconfirmed_txs: () => ({
      n_txs: `${mempool.all.length}`,
      total: `${mempool.all.length}`,
      total_bytes: `${mempool.bytes}`,
      txs: null,
    }),
  }
}
