import { buildSchema } from 'graphql'
import type { Queries } from '../queries.ts'

const PAGE = 'limit: Int = 20, starting_after: String, ending_before: String'

// Heights are Float because GraphQL's Int has 32 bits.
export const SCHEMA = buildSchema(`
  type Query {
    node: Node!
    head: Block
    "By height, or by hash in hex."
    block(id: ID!): Block
    blocks(${PAGE}): BlockPage!
    transaction(id: ID!): Transaction
    mempool(${PAGE}): Mempool!
    validators: [Validator!]!
    asset(id: ID!): Asset
    assets(${PAGE}): AssetPage!
    supply: Supply!
    fees: Fees!
    peers: Peers!
    "The transaction is in base64."
    verify(transaction: String!): Verdict!
    simulate(transaction: String!): Simulation!
  }
  type Mutation { propagate(transaction: String!): Receipt! }

  type Node {
    version: String!, chainId: String!, genesisHash: String!, name: String!, ticker: String!, decimals: Int!
    engine: String, height: Float!
  }
  type Block {
    id: ID!, height: Float!, hash: String!, time: String!, proposer: String!, appHash: String!, size: Int!
    transactionCount: Int!, transactions(${PAGE}): TransactionPage!, parent: Block
  }
  type Transaction {
    id: ID!, height: Float, size: Int!, fee: String!, expiresAt: String!, action: String, hasTokens: Boolean!
    keyImages: [String!]!, outputs: Int!, base64: String!, block: Block
  }
  type Validator {
    id: ID!, name: String!, status: String!, stake: String!, share: String!, commission: String!, uptime: String
    commissionRise: CommissionRise
  }
  type CommissionRise { to: String!, effectiveAt: String! }
  type Asset { id: ID!, name: String!, ticker: String!, decimals: Int!, supply: String!, burned: String! }
  type Supply {
    total: String!, genesis: String!, issued: String!, burned: String!, notes: String!, staked: String!
    unbonding: String!, rewards: String!
  }
  "Rates are for each 1,000 bytes. The mempool's load is from 0 to 100."
  type Fees { low: String!, normal: String!, priority: String!, nextBlock: Rates!, load: Int! }
  type Rates { minimum: String!, median: String!, maximum: String! }
  type Peers { engine: [String!]!, clients: Int! }
  type Verdict { valid: Boolean!, code: String, reason: String }
  type Simulation { valid: Boolean!, code: String, reason: String, transaction: Transaction, fitsNextBlock: Boolean }
  type Receipt { id: ID! }
  type BlockPage { data: [Block!]!, hasMore: Boolean! }
  type TransactionPage { data: [Transaction!]!, hasMore: Boolean! }
  type AssetPage { data: [Asset!]!, hasMore: Boolean! }
  type Mempool { data: [Transaction!]!, hasMore: Boolean!, count: Int!, bytes: Int! }
`)

type Block = ReturnType<Queries['head']>
type Transaction = ReturnType<Queries['transaction']>

/** GraphQL calls a field that is a function with its arguments. `spend` hears of each transaction's size. */
export function rootValue(queries: Queries, spend: (bytes: number) => void) {
  const given = (page: object) =>
    Object.fromEntries(Object.entries(page).filter(([, value]) => value !== null))
  const linked = <Page extends { data: Row[] }, Row>(page: Page, link: (row: Row) => unknown) => ({
    ...page,
    data: page.data.map(link),
  })
  const blockAt = (height: number | null) => (height ? block(queries.block(`${height}`)) : null)
  function transaction(row: Transaction): unknown {
    if (!row) return null
    spend(row.size)
    return { ...row, base64: () => (spend(row.size), row.base64), block: () => blockAt(row.height) }
  }
  const block = (row: Block): unknown =>
    row && {
      ...row,
      parent: () => blockAt(row.height - 1),
      transactions: (page: object) => linked(queries.transactionsIn(row.height, given(page)), transaction),
    }
  return {
    node: () => queries.info(),
    head: () => block(queries.head()),
    block: ({ id }: { id: string }) => block(queries.block(id)),
    blocks: (page: object) => linked(queries.blocks(given(page)), block),
    transaction: ({ id }: { id: string }) => transaction(queries.transaction(id)),
    mempool: (page: object) => linked(queries.mempool(given(page)), transaction),
    validators: () => queries.validators(),
    asset: ({ id }: { id: string }) => queries.asset(id),
    assets: (page: object) => queries.assets(given(page)),
    supply: () => queries.supply(),
    fees: () => queries.fees(),
    peers: () => queries.peers(),
    verify: (submission: object) => queries.verify(submission),
    simulate: (submission: object) => queries.simulate(submission),
    propagate: (submission: object) => queries.propagate(submission),
  }
}
