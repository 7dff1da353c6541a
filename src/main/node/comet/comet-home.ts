import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ed25519 } from '@noble/curves/ed25519.js'
import { stringify } from 'smol-toml'
import { hostAndPort } from '../../../shared/host.ts'
import { addressOf } from '../../ledger/consensus/validator-set.ts'
import { hexOf } from '../../ledger/fields.ts'
import { MAX_TRANSACTION_BYTES } from '../../ledger/limits.ts'
import { MEMPOOL_LIMITS } from '../mempool.ts'
import { parsePeer } from './peers.ts'
import { COMETBFT_VERSION } from './program.ts'

/** Two Ed25519 seeds. */
export interface NodeKeys {
  consensus: Uint8Array
  peer: Uint8Array
}

export interface CometConfig {
  keys: NodeKeys
  genesis: object
  abciAddress: string
  rpcPort: number
  listen: { host: string; port: number }
  /** Each as id@host:port, or on the DHT, where Sotto dials for it. */
  peers: string[]
  heartbeatMs: number
}

export const peerIdOf = (keys: NodeKeys) => hexOf(addressOf(ed25519.getPublicKey(keys.peer)))
export const hasBlocks = (home: string) => existsSync(join(home, 'data', 'blockstore.db'))

/** CometBFT cannot open a database that it was stopped in the middle of creating. Such a one holds nothing. */
export function clearUnfinishedDatabases(home: string): void {
  const data = join(home, 'data')
  for (const name of existsSync(data) ? readdirSync(data).filter((entry) => entry.endsWith('.db')) : []) {
    const isMade = readdirSync(join(data, name)).some((file) => /^CURRENT$|\.(ldb|log)$/.test(file))
    if (!isMade) rmSync(join(data, name), { recursive: true })
  }
}

function keyFile(seed: Uint8Array) {
  const key = ed25519.getPublicKey(seed)
  return {
    address: hexOf(addressOf(key)).toUpperCase(),
    pub_key: { type: 'tendermint/PubKeyEd25519', value: Buffer.from(key).toString('base64') },
    priv_key: { type: 'tendermint/PrivKeyEd25519', value: Buffer.concat([seed, key]).toString('base64') },
  }
}

/** Whatever is left out keeps CometBFT's default. */
const settings = ({ abciAddress, rpcPort, listen, peers, heartbeatMs }: CometConfig) => ({
  version: COMETBFT_VERSION,
  moniker: 'sotto',
  proxy_app: abciAddress,
  abci: 'socket',
  log_level: 'main:info,consensus:info,state:info,p2p:error,*:error',
  rpc: { laddr: `tcp://127.0.0.1:${rpcPort}` },
  p2p: {
    laddr: `tcp://${hostAndPort(listen.host, listen.port)}`,
    persistent_peers: peers.filter(parsePeer).join(','),
    // Strangers who take every place for incoming peers must not keep these out.
    unconditional_peer_ids: [...new Set(peers.map((peer) => peer.split('@')[0]))].join(','),
    // It dials the peers that we name and no others, and several may share an address.
    pex: false,
    addr_book_strict: false,
    allow_duplicate_ip: true,
    flush_throttle_timeout: '10ms',
    max_num_inbound_peers: 100,
  },
  // Larger than ours, so that ours decides what leaves.
  mempool: {
    size: 2 * MEMPOOL_LIMITS.transactions,
    max_txs_bytes: 2 * MEMPOOL_LIMITS.bytes,
    max_tx_bytes: MAX_TRANSACTION_BYTES,
  },
  consensus: {
    timeout_commit: '300ms',
    peer_gossip_sleep_duration: '25ms',
    create_empty_blocks: false,
    create_empty_blocks_interval: `${heartbeatMs}ms`,
  },
  tx_index: { indexer: 'null' },
})

/** Writes CometBFT's configuration afresh. Its data, the record of what it has signed above all, is left alone. */
export function writeCometHome(home: string, config: CometConfig): void {
  for (const folder of ['config', 'data']) mkdirSync(join(home, folder), { recursive: true, mode: 0o700 })
  const write = (path: string, text: string) =>
    writeFileSync(join(home, path), text, { mode: 0o600, flush: true })
  write('config/config.toml', stringify(settings(config)))
  write('config/genesis.json', JSON.stringify(config.genesis))
  write('config/priv_validator_key.json', JSON.stringify(keyFile(config.keys.consensus)))
  write('config/node_key.json', JSON.stringify({ priv_key: keyFile(config.keys.peer).priv_key }))
  if (!hasBlocks(home)) {
    const signed = 'data/priv_validator_state.json'
    if (!existsSync(join(home, signed))) write(signed, JSON.stringify({ height: '0', round: 0, step: 0 }))
  }
}
