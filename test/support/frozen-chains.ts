// The files of `test/fixtures/chains/`, and what `test/fixtures/executions/` pins of each of their blocks.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { replayBlock } from '../../src/main/ledger/block.ts'
import { hexOf } from '../../src/main/ledger/fields.ts'
import { decodeGenesis, encodeGenesis } from '../../src/main/ledger/genesis/genesis.ts'
import { recordWitness } from '../../src/main/ledger/state/witness.ts'
import { TestChain } from './chain.ts'

export const FIXTURES = join(import.meta.dirname, '../fixtures')
export const frozenChains = () => readdirSync(join(FIXTURES, 'chains'))

const base64 = (bytes) => Buffer.from(bytes).toString('base64')
const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'base64'))

/** Writes a run of equal texts once, as "text*count". */
function collapse(texts) {
  const runs = []
  for (const text of texts) {
    if (runs.at(-1)?.text === text) runs.at(-1).count++
    else runs.push({ text, count: 1 })
  }
  return runs.map(({ text, count }) => (count > 1 ? `${text}*${count}` : text))
}

function expand(run) {
  const [text, count = 1] = run.split('*')
  return Array(Number(count)).fill(text)
}

export function chainAsJson(chain) {
  const blocks = chain.blocks.map(({ block, result }) => ({
    ...block,
    transactions: collapse(block.transactions.map(base64)),
    signers: block.signers.map(base64),
    proposer: block.proposer && base64(block.proposer),
    evidence: block.evidence.map((piece) => ({ ...piece, validator: base64(piece.validator) })),
    appHash: hexOf(result.appHash),
  }))
  return { genesis: base64(encodeGenesis(chain.genesis)), blocks }
}

/** Each block also has the `appHash`, in hex, that its release reached. */
export function readFrozenChain(name) {
  const { genesis, blocks } = JSON.parse(readFileSync(join(FIXTURES, 'chains', name)))
  return {
    genesis: decodeGenesis(bytesOf(genesis)),
    blocks: blocks.map((block) => ({
      ...block,
      transactions: block.transactions.flatMap(expand).map(bytesOf),
      signers: block.signers.map(bytesOf),
      proposer: block.proposer && bytesOf(block.proposer),
      evidence: block.evidence.map((piece) => ({ ...piece, validator: bytesOf(piece.validator) })),
    })),
  }
}

/** A record's name, and the start of its id. */
function nameOf(key) {
  const idStart = key.indexOf('/'.charCodeAt(0)) + 1
  return Buffer.from(key.subarray(0, idStart)).toString() + hexOf(key.subarray(idStart, idStart + 4))
}

/** A view of `state` that adds the name of each key and list item that it touches to `touched`. */
function watched(state, touched) {
  const noting =
    (method, name) =>
    (...args) => {
      touched.add(name(...args))
      return state[method](...args)
    }
  return {
    ...state,
    get: noting('get', nameOf),
    set: noting('set', nameOf),
    item: noting('item', (list, index) => `${list}[${index}]`),
    append: noting('append', (list) => `${list}[]`),
  }
}

/** Runs the blocks from the genesis, and describes what each one reads and does. */
export function executionOf({ genesis, blocks }) {
  const chain = new TestChain(genesis)
  return blocks.map((block) => {
    const touched = new Set()
    const { witness } = recordWitness(chain.state.snapshot(), (state) =>
      replayBlock(watched(state, touched), block, chain.random),
    )
    const { appHash, outcomes, validatorUpdates } = chain.execute(block)
    return {
      height: block.height,
      appHash: hexOf(appHash),
      outcomes: collapse(outcomes.map(({ id, refusal }) => refusal?.code ?? hexOf(id))),
      validatorUpdates: validatorUpdates.map(({ consensusKey, power }) => `${hexOf(consensusKey)} ${power}`),
      reads: [...touched].sort().join(' '),
      witnessHash: createHash('sha256').update(witness).digest('hex'),
    }
  })
}
