// Providers for tests, honest until told otherwise. Both kinds listen on loopback and record what they are asked.
import { once } from 'node:events'
import { concatBytes } from '@noble/hashes/utils.js'
import { WebSocket, WebSocketServer } from 'ws'
import { sha256 } from '../../src/main/crypto/merkle/hash.ts'
import { encodeRun, MAX_RUN_BLOCKS } from '../../src/main/ledger/consensus/block-run.ts'
import { hashHeader } from '../../src/main/ledger/consensus/header.ts'
import { sameBytes } from '../../src/main/ledger/fields.ts'
import {
  FAULT_CHUNK_BYTES,
  GATEWAY_ERRORS,
  GATEWAY_PATH,
  GATEWAY_PROTOCOL,
  NOTICES,
  ROUTES,
  STREAM_PAGE,
  StreamPage,
} from '../../src/main/ledger/gateway-protocol.ts'
import { encodeGenesis, genesisHash } from '../../src/main/ledger/genesis/genesis.ts'
import { provePage } from '../../src/main/ledger/state/snapshot.ts'
import { proveReads } from '../../src/main/ledger/state/witness.ts'
import { formatInvite } from '../../src/main/light/invites/invite.ts'
import { blocksOf } from './signed-chain.ts'

/** What a lie returns to leave a request unanswered. */
export const SILENCE = Symbol('silence')

class TestProvider {
  /** Each `{method, params}`, as JSON. */
  requests = []
  /**
   * By route, or `all` for every one: `(result, params) => result`, on decoded values. It may throw to answer
   * with an error.
   */
  lies = {}
  #server

  /** `options` go to the WebSocket server. */
  async listen(options = { host: '127.0.0.1', port: 0 }) {
    this.#server = new WebSocketServer(options)
    this.#server.on('connection', (socket) => this.connected(socket.on('error', () => {})))
    if (!options.server) await once(this.#server, 'listening')
    this.port = this.#server.address().port
    this.url = `${options.server ? 'wss' : 'ws'}://127.0.0.1:${this.port}`
    return this
  }

  asked(method) {
    return this.requests.filter((request) => request.method === method).map(({ params }) => params)
  }

  notify(method) {
    for (const socket of this.#server.clients) socket.send(JSON.stringify({ jsonrpc: '2.0', method }))
  }

  /** `honest(params)` gives the decoded result. */
  async reply(socket, { id, method, params }, honest) {
    this.requests.push({ method, params })
    let reply
    try {
      const decoded = ROUTES[method].params.parse(params)
      const truth = await honest(decoded)
      const result = (await (this.lies[method] ?? this.lies.all)?.(truth, decoded)) ?? truth
      if (result === SILENCE) return
      reply = { result: ROUTES[method].result.encode(result) }
    } catch (error) {
      reply = { error: { code: error.code ?? GATEWAY_ERRORS.unavailable, message: error.message } }
    }
    socket.send(JSON.stringify({ jsonrpc: '2.0', id, ...reply }))
  }

  async close() {
    for (const socket of this.#server.clients) socket.terminate()
    await new Promise((resolve) => this.#server.close(resolve))
  }
}

const have = (value) => {
  if (value === undefined) throw new Error('No such height.')
  return value
}

/** Serves a `SignedChain`. A transaction is sealed at once, and any fault proof is kept unchecked. */
export class TestGateway extends TestProvider {
  faultProofs = []
  page = STREAM_PAGE
  #upload = []
  #announce = () => this.notify(NOTICES.newBlock)

  constructor(chain) {
    super()
    this.chain = chain
    chain.onBlock.add(this.#announce)
  }

  connected(socket) {
    socket.on('message', (data) => {
      const request = JSON.parse(data)
      void this.reply(socket, request, (params) => this.#routes[request.method](params))
    })
  }

  invite({ header } = this.chain.tip, providers = [this.url]) {
    const { chainId, genesis } = this.chain
    const anchor = { height: header.height, headerHash: hashHeader(header) }
    return formatInvite({ chainId, genesisHash: genesisHash(genesis), ...anchor, providers })
  }

  close() {
    this.chain.onBlock.delete(this.#announce)
    return super.close()
  }

  #routes = {
    hello: () => ({
      protocol: GATEWAY_PROTOCOL,
      chain_id: this.chain.chainId,
      genesis_hash: genesisHash(this.chain.genesis),
    }),
    ledger_genesis: () => ({ genesis: encodeGenesis(this.chain.genesis) }),
    commit: ({ height }) => {
      const { header, commit } = have(this.chain.signed[height ?? this.chain.height])
      return { signed_header: { header, commit }, canonical: true }
    },
    validators: ({ height }) => {
      const validators =
        this.chain.signed[height]?.validators ?? have(this.chain.signed[height - 1]).nextValidators
      return { block_height: height, validators, count: validators.length, total: validators.length }
    },
    headers: ({ from, to }) => ({
      headers: this.chain.signed.slice(from, to + 1).map(({ header }) => header),
    }),
    block: ({ height }) => ({
      block: have(this.chain.whole[height]),
      block_id: this.chain.signed[height].commit.blockId,
    }),
    block_range: ({ from, to }) => ({
      run: encodeRun(blocksOf(this.chain, from, Math.min(to, from + MAX_RUN_BLOCKS - 1))),
      newest: this.chain.height,
    }),
    state_proof: ({ height, keys }) => ({ witness: proveReads(have(this.chain.states[height]), { keys }) }),
    stream_page: ({ height, start }) => ({
      page: encodePage(provePage(have(this.chain.states[height]).lists.stream, start, this.page)),
    }),
    fee_hint: () => ({ rate: this.chain.genesis.charter.parameters.minimumFeeRate }),
    unconfirmed_txs: () => ({ n_txs: 0, total: 0, total_bytes: 0, txs: [] }),
    broadcast_evidence: () => ({ hash: '' }),
    broadcast_tx_sync: ({ tx }) => {
      const [{ refusal }] = this.chain.seal([tx]).outcomes
      this.chain.seal()
      const verdict = { code: refusal ? 1 : 0, codespace: refusal?.code ?? '', log: refusal?.message ?? '' }
      return { ...verdict, data: '', hash: sha256(tx) }
    },
    fault_proofs: () => ({
      proofs: this.faultProofs.map((file) => ({ id: sha256(file), size: file.length })),
    }),
    fault_proof: ({ id, offset }) => ({
      chunk: have(this.faultProofs.find((file) => sameBytes(sha256(file), id))).subarray(
        offset,
        offset + FAULT_CHUNK_BYTES,
      ),
    }),
    submit_fault_proof: ({ size, offset, chunk }) => {
      this.#upload = offset === 0 ? [chunk] : [...this.#upload, chunk]
      const kept = offset + chunk.length === size
      if (kept) {
        this.faultProofs.push(concatBytes(...this.#upload))
        this.notify(NOTICES.newFaultProof)
      }
      return { kept }
    },
  }
}

/** Stands in front of a real gateway, and passes on what it says. */
export class Relay extends TestProvider {
  constructor(upstreamUrl) {
    super()
    this.upstreamUrl = upstreamUrl
  }

  connected(socket) {
    const upstream = new WebSocket(this.upstreamUrl + GATEWAY_PATH)
    const opened = once(upstream, 'open').catch(() => {})
    const requests = new Map()
    upstream.on('error', () => {}).on('close', () => socket.terminate())
    socket.on('close', () => upstream.terminate())
    socket.on('message', async (data) => {
      const request = JSON.parse(data)
      requests.set(request.id, request)
      await opened
      upstream.send(String(data))
    })
    upstream.on('message', (data) => {
      const { id, result, error } = JSON.parse(data)
      const request = requests.get(id)
      if (!request) return socket.send(String(data))
      requests.delete(id)
      void this.reply(socket, request, () =>
        error ? Promise.reject(error) : ROUTES[request.method].result.parse(result),
      )
    })
  }
}

const encodePage = (page) => Buffer.from(StreamPage.encode(page)).toString('base64')

/** A lie for `stream_page`: `change(items)` gives the entries to serve, under the true proof. */
export const changingEntries = (change) => (result) => {
  const page = StreamPage.decode(new Uint8Array(Buffer.from(result.page, 'base64')))
  return { page: encodePage({ ...page, items: change(page.items) }) }
}
