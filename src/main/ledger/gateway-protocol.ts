// All that a light node asks of a gateway: JSON-RPC 2.0 with named parameters, one message in each text frame
// of a WebSocket. Every schema is a codec. A gateway reads `params` with `parse` and writes `result` with
// `encode`; a light node does the reverse. No request depends on a wallet, except the payment it submits.
import * as P from 'micro-packed'
import { z } from 'zod'
import type { JsonLimits } from '../../shared/json.ts'
import type { Page } from '../crypto/merkle/list-tree.ts'
import { MAX_SEALED_BYTES } from './address-transfer.ts'
import { MAX_ANNOUNCEMENT_BYTES, MAX_ANNOUNCEMENTS } from './announcement.ts'
import { BlockJson, EvidenceJson } from './consensus/block-json.ts'
import { MAX_RUN_BYTES } from './consensus/block-run.ts'
import { base64, base64Text, Count, Hash, hex } from './consensus/json-fields.ts'
import { BlockIdJson, HeaderJson, SignedHeaderJson, SignersJson } from './consensus/json.ts'
import { Bytes32 } from './fields.ts'
import { MAX_TRANSACTION_BYTES } from './limits.ts'
import { memberRoutes } from './member-routes.ts'

export const GATEWAY_PATH = '/websocket'
export const GATEWAY_PROTOCOL = 1

const KIB = 1024
const MIB = 1024 * KIB
export const MAX_REQUEST_BYTES = 512 * KIB
export const MAX_REPLY_BYTES = 16 * MIB
/** The fullest reply is a block with all the evidence that it may hold, at under 100,000 values. */
export const REPLY_JSON: JsonLimits = { depth: 32, values: 250_000 }
/** A light node keeps no more than this many requests open on one connection. */
export const MAX_OPEN_REQUESTS = 16

export const MAX_GENESIS_BYTES = 8 * MIB
/** Small enough that serving or receiving one keeps a main thread for only a few milliseconds. */
export const STREAM_PAGE = { maxItems: 1024, maxBytes: 512 * KIB }
const MAX_STATE_KEYS = 256
export const MAX_HEADERS = 100
export const MAX_MEMPOOL_LISTED = 100
export const MAX_FAULT_PROOF_BYTES = 48 * MIB
export const MAX_FAULT_PROOFS = 8
export const FAULT_CHUNK_BYTES = 256 * KIB

/** Codes beyond those of JSON-RPC itself. A light node holds none of them against a provider. */
export const GATEWAY_ERRORS = {
  /** Past a limit of rate or connections. Ask again later. */
  busy: -32005,
  /** The gateway does not have that height or proof. */
  unavailable: -32004,
}

/** What `stream_page` holds. */
export const StreamPage: P.CoderType<Page> = P.struct({
  start: P.int(6),
  items: P.array(P.U16BE, P.bytes(P.U32BE)),
  proof: P.array(P.U8, Bytes32),
})

const None = z.object({})
const Text = z.string().max(2000)
/** Left out, it means the newest. */
const AtHeight = z.object({ height: Count.nullish() })
const route = <Params extends z.ZodType, Result extends z.ZodType>(params: Params, result: Result) => ({
  params,
  result,
})

/** As the stock CometBFT serves them. Heights cover both engines' blocks. */
const cometRoutes = {
  commit: route(AtHeight, z.object({ signed_header: SignedHeaderJson, canonical: z.boolean() })),
  /** Also answers for the height after the newest. */
  validators: route(
    AtHeight.extend({ page: Count.nullish(), per_page: Count.nullish() }),
    z.object({ block_height: Count, validators: SignersJson, count: Count, total: Count }),
  ),
  block: route(AtHeight, z.object({ block_id: BlockIdJson, block: BlockJson })),
  /**
   * Code 0: it is in the mempool, perhaps already was. Otherwise it is not, `codespace` is the stable error
   * code and `log` the sentence. A JSON-RPC error leaves the outcome unknown.
   */
  broadcast_tx_sync: route(
    z.object({ tx: base64(MAX_TRANSACTION_BYTES) }),
    z.object({ code: z.uint32(), data: Text, log: Text, codespace: z.string().max(100), hash: Hash }),
  ),
  unconfirmed_txs: route(
    z.object({ limit: Count.nullish() }),
    z.object({
      n_txs: Count,
      total: Count,
      total_bytes: Count,
      txs: z.array(base64(MAX_TRANSACTION_BYTES)).max(MAX_MEMPOOL_LISTED).nullable(),
    }),
  ),
  broadcast_evidence: route(z.object({ evidence: EvidenceJson }), z.object({ hash: z.string() })),
}

const sottoRoutes = {
  /** Says which network this is, and turns on the notices for this connection. */
  hello: route(None, z.object({ protocol: z.int(), chain_id: z.string().max(50), genesis_hash: Hash })),
  /** The ledger's own genesis, whose hash an invite carries. */
  ledger_genesis: route(None, z.object({ genesis: base64(MAX_GENESIS_BYTES) })),
  /** The headers from `from` to `to`, both included and ascending: at most `MAX_HEADERS`. */
  headers: route(
    z.object({ from: Count, to: Count }),
    z.object({ headers: z.array(HeaderJson).max(MAX_HEADERS) }),
  ),
  /**
   * The signed blocks from `from` on, for `expandRun`. The run ends at `to`, at the gateway's `newest` block or at
   * a run's limits, whichever comes first, and is empty if `from` is past the newest.
   */
  block_range: route(
    z.object({ from: Count, to: Count }),
    z.object({ run: base64(MAX_RUN_BYTES), newest: Count }),
  ),
  /** A witness of these keys in the state after block `height`, which header `height` + 1 signs. */
  state_proof: route(
    z.object({ height: Count, keys: z.array(hex(200)).max(MAX_STATE_KEYS) }),
    z.object({ witness: base64(2 * MIB) }),
  ),
  /** A `StreamPage` in base64: the stream after block `height`, from `start`, as far as `STREAM_PAGE` allows. */
  stream_page: route(
    z.object({ height: Count, start: Count }),
    z.object({ page: base64Text(STREAM_PAGE.maxBytes + MIB) }),
  ),
  /** The fee for each 1,000 bytes that gets into the mempool now. */
  fee_hint: route(
    None,
    z.object({
      rate: z.codec(z.string().regex(/^\d{1,20}$/), z.bigint(), { decode: BigInt, encode: String }),
    }),
  ),
  /** The CometBFT nodes that a new full node may dial, each as `id@host:port`. */
  engine_peers: route(None, z.object({ peers: z.array(z.string().max(300)).max(32) })),
  /** Hands the gateway another's announcement. A JSON-RPC error says why it is refused. */
  announce: route(z.object({ announcement: base64(MAX_ANNOUNCEMENT_BYTES) }), None),
  /** Its own announcement and those that it holds; none if `unless` is still their tag. */
  announcements: route(
    z.object({ unless: Hash.nullish() }),
    z.object({
      tag: Hash,
      own: base64(MAX_ANNOUNCEMENT_BYTES).nullable(),
      others: z.array(base64(MAX_ANNOUNCEMENT_BYTES)).max(MAX_ANNOUNCEMENTS),
    }),
  ),
  /** A former signer hands the present one its addresses on the DHT, and gets its signature for them. */
  transfer_addresses: route(
    z.object({ height: Count, ephemeral: Hash, sealed: base64(MAX_SEALED_BYTES), signature: base64(64) }),
    z.object({ receipt: base64(64) }),
  ),
  /** The fault proofs that the gateway has checked. An id is the SHA-256 of the file. */
  fault_proofs: route(
    None,
    z.object({
      proofs: z
        .array(z.object({ id: Hash, size: z.int().min(1).max(MAX_FAULT_PROOF_BYTES) }))
        .max(MAX_FAULT_PROOFS),
    }),
  ),
  /** The next `FAULT_CHUNK_BYTES` of that file, or its rest. */
  fault_proof: route(z.object({ id: Hash, offset: Count }), z.object({ chunk: base64(FAULT_CHUNK_BYTES) })),
  /** Chunks come in order on one connection, and offset 0 starts anew. `kept` is true after the last, if it holds. */
  submit_fault_proof: route(
    z.object({
      size: z.int().min(1).max(MAX_FAULT_PROOF_BYTES),
      offset: Count,
      chunk: base64(FAULT_CHUNK_BYTES),
    }),
    z.object({ kept: z.boolean() }),
  ),
}

export const ROUTES = {
  ...cometRoutes,
  ...sottoRoutes,
  ...memberRoutes(sottoRoutes.submit_fault_proof.params),
}
export type RouteName = keyof typeof ROUTES
export type RouteParams<Name extends RouteName> = z.output<(typeof ROUTES)[Name]['params']>
export type RouteResult<Name extends RouteName> = z.output<(typeof ROUTES)[Name]['result']>

/** JSON-RPC notifications from the gateway, after `hello`. They are only prompts to ask again. */
export const NOTICES = { newBlock: 'new_block', newFaultProof: 'new_fault_proof' } as const
