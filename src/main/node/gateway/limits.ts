/** The gateway's limits, beside the sizes that ledger/gateway-protocol.ts fixes. docs/gateway.md lists them. */
export const GATEWAY_LIMITS = {
  connections: 1024,
  /** Loopback is exempt, since a reverse proxy or Tor brings every client from there. */
  connectionsPerAddress: 64,
  /** A request costs 1, and 1 more for each `bytesPerUnit` that it sends or is sent. */
  unitsPerSecond: 400,
  burstUnits: 1600,
  bytesPerUnit: 64 * 1024,
  /** What a transaction or a query costs on top, for the work of checking it. */
  heavyUnits: 3,
  openRequests: 32,
  /** A WebSocket whose peer leaves this much unread is closed. */
  unreadBytes: 40 * 2 ** 20,
  jsonDepth: 16,
  batch: 20,
  /** To send a request's headers, and the whole of it. */
  requestMs: 15_000,
  /** Fault proofs being uploaded at once, and the time that one upload may take. */
  uploads: 2,
  uploadMs: 120_000,
  graphqlBytes: 8 * 1024,
  graphqlDepth: 6,
  graphqlCost: 2000,
}
