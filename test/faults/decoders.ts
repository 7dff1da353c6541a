// Every decoder of ours, with samples of its encoder's output. A decoder may refuse only with a SottoError, unless
// it `isBare`: those are behind a catch wherever they meet a stranger's bytes, or meet none. Where `encode` is
// given, whatever decodes must encode to the very same bytes.
import { EventEmitter } from 'node:events'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse as parseGraphql } from 'graphql'
import { ConfigFile } from '../../src/main/app/config/config-file.ts'
import { readAddress } from '../../src/main/crypto/addresses.ts'
import { formatViewKey, parseViewKey } from '../../src/main/crypto/keys.ts'
import { decodeMemo, encodeMemo } from '../../src/main/crypto/memo.ts'
import { sha256 } from '../../src/main/crypto/merkle/hash.ts'
import { answer } from '../../src/main/hosts/rpc/json-rpc.ts'
import { encodeRun, expandRun } from '../../src/main/ledger/consensus/block-run.ts'
import { parseTime } from '../../src/main/ledger/consensus/time.ts'
import { ROUTES, StreamPage } from '../../src/main/ledger/gateway-protocol.ts'
import { genesisFile, requestFile } from '../../src/main/ledger/genesis/files.ts'
import { decodeGenesis, encodeGenesis } from '../../src/main/ledger/genesis/genesis.ts'
import { checkGenesis } from '../../src/main/ledger/genesis/start.ts'
import { OVERVIEW_KEYS } from '../../src/main/ledger/overview.ts'
import { provePage } from '../../src/main/ledger/state/snapshot.ts'
import { openWitness, proveReads } from '../../src/main/ledger/state/witness.ts'
import { decodeEntry } from '../../src/main/ledger/stream.ts'
import { encodeTransaction, readTransaction } from '../../src/main/ledger/transaction/encoding.ts'
import { notesOf } from '../../src/main/ledger/transaction/transaction.ts'
import { parseInvite } from '../../src/main/light/invites/invite.ts'
import { frames } from '../../src/main/node/comet/abci-socket.ts'
import { parsePeer } from '../../src/main/node/comet/peers.ts'
import { costOf } from '../../src/main/node/gateway/graphql-cost.ts'
import { parseRequest } from '../../src/main/node/gateway/request-json.ts'
import { checkFiles } from '../../src/main/verifier/check-files.ts'
import { readPaymentLink, writePaymentLink } from '../../src/main/wallet/books/payment-link.ts'
import { newPhrase, readPhrase } from '../../src/main/wallet/keys/phrase.ts'
import { importBackup, makeBackup } from '../../src/main/wallet/keystore/backup.ts'
import { Keystore } from '../../src/main/wallet/keystore/keystore.ts'
import { decodeRecord, encodeRecord } from '../../src/main/wallet/keystore/record-codec.ts'
import { WalletFile } from '../../src/main/wallet/keystore/wallet-file.ts'
import { readPaymentList } from '../../src/main/wallet/lists/payment-list.ts'
import { readOfflineFile, writeOfflineFile } from '../../src/main/wallet/offline/offline-file.ts'
import { scanEntries } from '../../src/main/wallet/scan/scan-entries.ts'
import { draftOf, Order } from '../../src/main/wallet/send/order.ts'
import { formatAddress } from '../../src/shared/address.ts'
import { parseAmount } from '../../src/shared/amount.ts'
import { decodeTextFile } from '../../src/shared/text-file.ts'
import { scratchFolder } from '../support/scratch.ts'
import { seededRandom } from '../support/seeded.ts'
import { blocksOf, SignedChain } from '../support/signed-chain.ts'
import { TestGateway } from '../support/test-gateway.ts'

const random = seededRandom('decoders')
const folder = scratchFolder()
const text = (bytes) => Buffer.from(bytes).toString()
const ofText = (samples, read, options) => ({ samples, decode: (bytes) => read(text(bytes)), ...options })
const orUndefined = (attempt) => {
  try {
    return attempt()
  } catch {
    return undefined
  }
}

let time = Date.UTC(2030, 0, 1)
const chain = new SignedChain({ now: () => time })
const { founder, genesis, chainId } = chain
const address = formatAddress(founder.address)
chain.seal()
const issue = chain.confirm(founder.issue('MEAL', 100n))
const transactions = [
  issue,
  chain.confirm(
    founder.pay(founder, 5n, { asset: issue.asset, memo: 'lunch', lock: { kind: 'height', height: 2 } }),
  ),
  chain.confirm(founder.stake(chain.tip.validators[0].id, 1000n)),
]
transactions.push(
  chain.confirm(
    founder.act(genesis.charter.validators[0].request.position, { kind: 'propose', changes: { setSize: 4 } }),
  ),
)
time += 7_200_000
chain.idle(3)
const snapshot = chain.states[chain.height]
const entries = chain.entries().map((_, index) => chain.state.item('stream', index))

function ledgerDecoders() {
  return {
    transaction: {
      samples: transactions.map(({ bytes }) => bytes),
      decode: readTransaction,
      encode: ({ transaction, proofs }) => encodeTransaction(transaction, proofs),
    },
    'stream entry': { samples: entries, decode: decodeEntry, isBare: true },
    'stream page': {
      samples: [StreamPage.encode(provePage(snapshot.lists.stream, 2, { maxItems: 5, maxBytes: 1e6 }))],
      ...StreamPage,
      isBare: true,
    },
    'run of blocks': { samples: [encodeRun(blocksOf(chain, 2, 5))], decode: expandRun },
    'state witness': {
      samples: [proveReads(snapshot, { keys: OVERVIEW_KEYS, items: { stream: [1, 5] } })],
      decode: (bytes) => openWitness(bytes, chain.state.appHash()),
    },
    genesis: { samples: [encodeGenesis(genesis)], decode: decodeGenesis, encode: encodeGenesis },
    'genesis file': ofText(
      [genesisFile.format(genesis)],
      (file) => checkGenesis(genesisFile.parse(file), random),
      { isJson: true },
    ),
    "validator's request": ofText(
      [requestFile.format(genesis.charter.validators[0].request)],
      requestFile.parse,
      { isJson: true },
    ),
    'block time': ofText(['2030-01-01T00:00:00.123456789Z'], parseTime),
    memo: { samples: [encodeMemo('Zoë 🎉')], decode: decodeMemo },
  }
}

function proofDecoders() {
  const frozen = join(import.meta.dirname, '../fixtures/proofs')
  const decode = (bytes) => checkFiles([bytes], random)
  return Object.fromEntries(
    readdirSync(frozen).map((name) => [
      name,
      { samples: [readFileSync(join(frozen, name))], decode, isJson: true },
    ]),
  )
}

async function wireDecoders() {
  const gateway = Object.assign(new TestGateway(chain), { url: 'ws://127.0.0.1:1' })
  const socket = new EventEmitter()
  gateway.connected(socket)
  const requests = {
    hello: {},
    ledger_genesis: {},
    commit: { height: 3 },
    validators: { height: 3 },
    headers: { from: 1, to: 2 },
    block: { height: 2 },
    block_range: { from: 3, to: 3 },
    state_proof: { height: 3, keys: OVERVIEW_KEYS },
    stream_page: { height: 1, start: 0 },
    fee_hint: {},
    unconfirmed_txs: {},
    fault_proofs: {},
  }
  const decoders = {}
  for (const [method, given] of Object.entries(requests)) {
    const params = ROUTES[method].params.encode(given)
    const reply = await new Promise((resolve) =>
      Object.assign(socket, { send: resolve }).emit('message', JSON.stringify({ id: 1, method, params })),
    )
    const read = (message) => {
      const parsed = parseRequest(message)
      return [
        ROUTES[method].params.safeParse(parsed?.params),
        ROUTES[method].result.safeParse(parsed?.result),
      ]
    }
    decoders[`gateway ${method}`] = ofText(
      [JSON.stringify({ params, result: JSON.parse(reply).result })],
      read,
      { isJson: true },
    )
  }
  const prefix = 'sotto://join/'
  const calls = [
    { jsonrpc: '2.0', id: 1, method: 'balance.get', params: ['main'] },
    { jsonrpc: '2.0', method: 'wallet.list', params: {} },
  ]
  return {
    ...decoders,
    invite: ofText([gateway.invite()], parseInvite),
    'invite under a right checksum': {
      samples: [Buffer.from(gateway.invite().slice(prefix.length), 'base64url').subarray(0, -4)],
      decode: (body) =>
        parseInvite(prefix + Buffer.concat([body, sha256(body).subarray(0, 4)]).toString('base64url')),
    },
    'peer address': ofText([`${'ab'.repeat(20)}@127.0.0.1:26656`], parsePeer),
    'ABCI frames': {
      samples: [Buffer.concat([Buffer.of(2, 1, 2, 0x80, 1), random(128)])],
      decode: (bytes) => Array.fromAsync(frames([Buffer.from(bytes)])),
      isBare: true,
    },
    'wallet API call': ofText(
      [JSON.stringify(calls), JSON.stringify(calls[0])],
      (call) => answer(call, async () => ({ result: {} })),
      { isJson: true },
    ),
    'GraphQL cost': ofText(
      ['{ blocks(limit: 5) { data { ...b } } } fragment b on Block { height ... on Block { hash } }'],
      (query) => {
        const document = orUndefined(() => parseGraphql(query, { maxTokens: 2000 }))
        return document?.definitions[0].selectionSet && costOf(document, document.definitions[0], {})
      },
    ),
  }
}

function textDecoders() {
  const list = `Payroll\r\n\r\nAmount;Address;Memo\r\n"1.000,5";${address};"a ""b"""\r\n2,25;${address};Zoë\r\n`
  const lists = [
    list,
    Buffer.from(`\ufeff${list}`, 'utf16le'),
    Buffer.from(list, 'latin1'),
    `${address}\t1.5\n${address}\t2`,
  ]
  const rules = {
    asset: { id: 'native', name: 'Test', ticker: 'TES', decimals: 8 },
    assets: [],
    readAddress: (cell) => formatAddress(readAddress(cell, chainId)),
    readMemo: (cell) => encodeMemo(cell) && cell,
  }
  const config = (name, sample) => ({
    samples: [sample],
    isJson: name.endsWith('json'),
    decode: (bytes) =>
      writeFileSync(join(folder, name), bytes) ?? new ConfigFile(folder, join(folder, name)).read(),
  })
  return {
    amount: ofText(['1,000.25', '0,2', "1'000"], (amount) => parseAmount(amount, 8)),
    address: ofText([address], (code) => readAddress(code, chainId)),
    'view key': ofText([formatViewKey(founder.viewKey)], parseViewKey),
    phrase: ofText([newPhrase(12, random), newPhrase(24, random)], (phrase) => readPhrase(phrase, 'secret')),
    'payment link': ofText(
      [writePaymentLink({ address, amount: '1.5', memo: 'rent & more' })],
      readPaymentLink,
    ),
    'text file': { samples: lists, decode: decodeTextFile },
    'list of payments': { samples: lists, decode: (bytes) => readPaymentList(bytes, rules) },
    'config.toml': config('config.toml', 'providers = ["ws://127.0.0.1:1"]\n[node]\nport = 7000\n'),
    'config.yaml': config('config.yaml', 'providers: &p ["ws://127.0.0.1:1"]\nnode:\n  port: 7000\n'),
    'config.json': config('config.json', '{"providers": ["ws://127.0.0.1:1"], "node": {"port": 7000}}'),
  }
}

async function walletDecoders() {
  // No decoder is in the password hash, and it would take nearly all of the time.
  const tools = { stretch: async ({ salt }) => sha256(salt), random }
  const [password, path] = ['password', join(folder, 'fuzzed.wallet')]
  const { keystore } = await Keystore.create(
    { path: join(folder, 'sample.wallet'), password, hint: 'hint' },
    tools,
    (draft) => {
      for (let i = 0; i < 40; i++)
        draft.keystore.collection({ name: 'rows' }).put(String(i), { amount: BigInt(i) })
      draft.secrets.put('key', { secret: 1n })
    },
  )
  const backup = makeBackup(keystore.file, true)
  keystore.close()

  const spend = founder.spend(founder.notes()[0])
  const placed = chain
    .entries()
    .flatMap(({ body }) => (body.transaction?.native ? notesOf(body.transaction) : []))
  const output = placed.filter(({ pool }) => pool === 'native')[spend.index - 16]
  const input = {
    ...output,
    output,
    index: spend.index,
    ring: spend.ring.map((note) => ({ index: note.index, note })),
  }
  const order = {
    account: 0,
    expiresAt: time,
    fee: 1n,
    payments: [{ address, amount: 1n, memo: 'memo' }],
    native: [input],
  }
  const coin = { id: 'native', name: 'Coin', ticker: 'TES', decimals: 8 }
  const plan = writeOfflineFile(
    'plan',
    { coin, asset: coin, orders: [order] },
    { viewKey: founder.viewKey, network: chainId, random },
  )
  const keys = [{ id: 'key', keys: founder.keys, since: null }]
  return {
    'wallet record': {
      samples: [encodeRecord({ amount: 5n, bytes: random(8), list: ['~a'] })],
      decode: decodeRecord,
      isJson: true,
      isBare: true,
    },
    'wallet file': {
      samples: [readFileSync(join(folder, 'sample.wallet'))],
      async decode(bytes) {
        writeFileSync(path, bytes)
        const opened = await Keystore.open(WalletFile.open(path), password, tools)
        try {
          return [opened.keystore.collection({ name: 'rows' }).values(), opened.secrets.get('key')]
        } finally {
          opened.keystore.close()
        }
      },
    },
    backup: {
      samples: [backup],
      decode: (bytes) =>
        rmSync(path, { force: true }) ?? importBackup({ bytes, password, path }, tools, () => {}),
    },
    'offline plan': {
      samples: [plan],
      decode: (bytes) => readOfflineFile('plan', bytes, [founder]),
      isJson: true,
    },
    'order within a plan': {
      samples: [Order.encode(order)],
      decode: (bytes) => orUndefined(() => Order.decode(bytes)) && draftOf(Order.decode(bytes), founder.keys),
    },
    "notes and sender's record": {
      samples: entries.filter((bytes) => decodeEntry(bytes).body.kind === 'transaction'),
      decode(bytes) {
        const isOnLedger = orUndefined(() => notesOf(decodeEntry(bytes).body.transaction))
        return (
          isOnLedger &&
          scanEntries({
            keys,
            entries: [{ index: 0, bytes, firstNote: { native: 16, token: 16 } }],
            isThorough: true,
          })
        )
      },
    },
  }
}

export const DECODERS = {
  ...ledgerDecoders(),
  ...proofDecoders(),
  ...(await wireDecoders()),
  ...textDecoders(),
  ...(await walletDecoders()),
}
