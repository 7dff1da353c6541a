/** The gateway's limits, beside the sizes that ledger/gateway-protocol.ts fixes. docs/gateway.md lists them. */
export const GATEWAY_LIMITS = {
  connections: 1024,
  /** Through the DHT, beside those. */
  tunnels: 256,
  /** Loopback is exempt, since a reverse proxy or Tor brings every client from there. */
  connectionsPerAddress: 64,
  /** A request costs 1, and 1 more for each `bytesPerUnit` that it sends or is sent. */
  unitsPerSecond: 400,
  burstUnits: 1600,
  bytesPerUnit: 64 * 1024,
  /** What a transaction or a query costs on top, for the work of checking it. */
  heavyUnits: 3,
  /** What a page of old blocks costs on top, when it has to be decoded. */
  pageUnits: 8,
  openRequests: 32,
  /** A WebSocket whose peer leaves this much unread is closed. */
  unreadBytes: 40 * 2 ** 20,
  /** No route's parameters fit more values into a request's bytes. */
  json: { depth: 16, values: 30_000 },
  batch: 20,
  /** To send a request's headers, and the whole of it. */
  requestMs: 15_000,
  /** For fault proofs: the memory of all unfinished uploads, the time for one, and how many are checked at once. */
  uploadBytes: 64 * 2 ** 20,
  uploadMs: 120_000,
  uploadChecks: 2,
  graphqlBytes: 8 * 1024,
  graphqlDepth: 6,
  graphqlCost: 2000,
  /** The transactions that one query loads, each counted again for every copy that it is sent. */
  graphqlTransactionBytes: 20 * 2 ** 20,
}
