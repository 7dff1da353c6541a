import { Block as BlockMessage } from 'cosmjs-types/tendermint/types/block'
import { describe, expect, it } from 'vitest'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { blocksOf } from '../../../../test/support/signed-chain.ts'
import { plainBlocks, steadyChain, variedChain } from '../../../../test/support/varied-chain.ts'
import { readVector, vectorsAbsent } from '../../../../test/support/vectors.ts'
import { ROUTES } from '../gateway-protocol.ts'
import { encodeOutlines, MAX_RUN_TRANSACTIONS, MAX_RUN_VOTES } from './block-outline.ts'
import { encodeRun, expandRun, MAX_RUN_BLOCKS, MAX_RUN_BYTES, outlineOf, packRun } from './block-run.ts'
import { blockIdOf, encodeBlock, hashBody } from './block.ts'
import { ABSENT, commitMessage, FOR_BLOCK, FOR_NIL, NO_COMMIT } from './commit.ts'
import { evidenceMessage } from './evidence.ts'
import { headerMessage } from './header.ts'
import { encodeMessage } from './protobuf.ts'
import { parseTime, ZERO_TIME } from './time.ts'

const varied = blocksOf(variedChain())
const roundTrip = (blocks) => plainBlocks(expandRun(encodeRun(blocks)))
const refusal = (reason) =>
  expect.objectContaining({ code: 'invalid_run', message: expect.stringMatching(reason) })

/** Blocks that no engine would make, in which each field is either as before or any value that the JSON allows. */
function oddBlocks(seed, count) {
  const random = seededRandom(seed)
  const pick = (...choices) => choices[random(1)[0] % choices.length]
  const bytes = (length) => pick(random(length), new Uint8Array(length), new Uint8Array())
  const time = () =>
    pick(
      ZERO_TIME,
      0n,
      -1n,
      1_000_000n,
      parseTime('2040-02-03T04:05:06.000000007Z'),
      parseTime('9999-12-31T23:59:59Z'),
    )
  const id = () => ({ hash: bytes(32), partSetHeader: { total: pick(0, 1, 2 ** 32 - 1), hash: bytes(32) } })
  const vote = () => ({
    flag: pick(ABSENT, FOR_BLOCK, FOR_NIL),
    validator: bytes(20),
    time: time(),
    signature: bytes(64),
  })
  const votes = (before) => Array.from({ length: pick(0, 1, 3) }, (_, i) => pick(before[i] ?? vote(), vote()))
  const commitAt = (height, blockId, before = []) => ({
    height: pick(height, 0, 2 ** 47),
    round: pick(0, 1, 2 ** 31 - 1),
    blockId: pick(blockId, id()),
    signatures: votes(before),
  })
  const blocks = []
  for (let height = 1, last = varied[0]; height <= count; height++) {
    const lastCommit = pick(last.commit, commitAt(height - 1, last.commit.blockId, last.commit.signatures))
    const body = { transactions: pick([], [], [random(200), new Uint8Array()]), evidence: [], lastCommit }
    const fresh = {
      version: { block: pick(11n, 0n, -1n), app: pick(0n, 2n ** 63n - 1n) },
      chainId: pick('', 'zoë-1', '\ufeffa'),
      lastBlockId: pick(last.commit.blockId, id()),
      ...Object.fromEntries(
        ['validatorsHash', 'nextValidatorsHash', 'consensusHash', 'lastResultsHash'].map((name) => [
          name,
          bytes(32),
        ]),
      ),
      appHash: bytes(64),
      proposerAddress: bytes(20),
    }
    const changes = Object.fromEntries(Object.entries(fresh).filter(() => pick(true, false)))
    const block = {
      header: { ...last.block.header, ...changes, height, time: time(), ...hashBody(body) },
      ...body,
    }
    blocks.push((last = { block, commit: commitAt(height, blockIdOf(block)) }))
  }
  return blocks
}

/** Unsigned blocks, all with the same votes, transactions and evidence. */
function bulk(count, { votes = 0, transactions = [], evidence = [] }) {
  const absent = { flag: ABSENT, validator: new Uint8Array(), time: ZERO_TIME, signature: new Uint8Array() }
  const body = { transactions, evidence, lastCommit: NO_COMMIT }
  const header = { ...varied[0].block.header, ...hashBody(body) }
  const commit = { ...NO_COMMIT, signatures: Array(votes).fill(absent) }
  return Array.from({ length: count }, (_, i) => ({
    block: { header: { ...header, height: i + 1 }, ...body },
    commit,
  }))
}

function paddedEvidence(bytes) {
  const [evidence] = varied.flatMap(({ block }) => block.evidence)
  return { ...evidence, voteA: { ...evidence.voteA, extension: new Uint8Array(bytes) } }
}

describe('a run of blocks', () => {
  it('gives back every kind of block, from any height', () => {
    for (const from of [0, 1, 6, 77, varied.length])
      expect(roundTrip(varied.slice(from))).toEqual(varied.slice(from))
  })

  it('loses nothing of blocks that no engine would make', () => {
    const blocks = oddBlocks('odd', 300)
    expect(roundTrip(blocks)).toEqual(blocks)
  })

  it("holds them in the bytes that protobuf's own encoder gives", () => {
    const canHold = ({ block }) => block.header.version.block >= 0n
    for (const { block } of [...varied, ...oddBlocks('protobuf', 100).filter(canHold)]) {
      const message = {
        header: headerMessage(block.header),
        data: { txs: block.transactions },
        evidence: { evidence: block.evidence.map(evidenceMessage) },
        lastCommit: commitMessage(block.lastCommit),
      }
      expect(encodeBlock(block)).toEqual(new Uint8Array(encodeMessage(BlockMessage, message)))
    }
  })

  it.skipIf(vectorsAbsent)("gives back a real CometBFT node's blocks", () => {
    const reply = (name) => readVector(`cometbft-rpc/${name}.json`).result
    const { commit } = ROUTES.commit.result.parse(reply('commit_at_height_10')).signed_header
    for (const json of [
      reply('block_at_height_1'),
      reply('block_at_height_10'),
      reply('block_search_evidence').blocks[0],
    ]) {
      const { block, block_id } = ROUTES.block.result.parse(json)
      const expanded = expandRun(encodeRun([{ block, commit }]))
      expect([plainBlocks(expanded), expanded[0].id]).toEqual([[{ block, commit }], block_id])
    }
  })

  it("takes ten bytes and a signature for one signer's idle block", () => {
    const chain = steadyChain()
    chain.idle(12)
    expect(
      encodeRun(blocksOf(chain, 1, 12)).length - encodeRun(blocksOf(chain, 1, 2)).length,
    ).toBeLessThanOrEqual(10 * 74)
  })

  it('may be joined from parts, if they are consecutive', () => {
    const part = (from, to) => encodeOutlines(varied.slice(from, to).map(outlineOf))
    expect(plainBlocks(expandRun(packRun([part(20, 25), part(25, 28)], [])))).toEqual(varied.slice(20, 28))
    expect(() => expandRun(packRun([part(20, 25), part(26, 28)], []))).toThrow(refusal(/not consecutive/))
    expect(() => encodeRun([varied[1], varied[3]])).toThrow(/consecutive/)
  })

  it('refuses other transactions than those that a block names', () => {
    const signed = varied.find(({ block }) => block.transactions.length === 2)
    const runOf = (outline, transactions) => packRun([encodeOutlines([outline])], transactions)
    const [outline, { transactions }] = [outlineOf(signed), signed.block]
    const partSetHeader = { total: 1, hash: new Uint8Array(32) }
    for (const run of [
      runOf(outline, transactions.toReversed()),
      runOf({ ...outline, id: { ...outline.id, partSetHeader } }, transactions),
    ])
      expect(() => expandRun(run)).toThrow(refusal(/not those that it names/))
    expect(() => encodeRun([{ ...signed, block: { ...signed.block, transactions: [] } }])).toThrow(
      /does not match/,
    )
  })

  it('is refused if it is cut short, goes on, or is of another format', () => {
    const run = encodeRun(varied.slice(10, 14))
    for (let length = 0; length < run.length; length += 7)
      expect(() => expandRun(run.subarray(0, length))).toThrow(refusal(/cannot be read/))
    expect(() => expandRun(Uint8Array.of(...run, 0))).toThrow(refusal(/follow its end/))
    expect(() => expandRun(run.with(0, 2))).toThrow(refusal(/unknown format/))
  })

  it.each([
    ['blocks', MAX_RUN_BLOCKS, {}],
    ['votes', MAX_RUN_VOTES / 256, { votes: 256 }],
    ['transactions', MAX_RUN_TRANSACTIONS / 4096, { transactions: Array(4096).fill(new Uint8Array()) }],
  ])('holds a limited number of %s', (_, most, contents) => {
    const blocks = bulk(most + 1, contents)
    expect(expandRun(encodeRun(blocks.slice(0, most)))).toHaveLength(most)
    expect(() => expandRun(encodeRun(blocks))).toThrow(refusal(/more than a run may/))
  })

  it('holds a limited amount of evidence, in all its blocks together', () => {
    const blocks = bulk(2, { evidence: [paddedEvidence(2 * 2 ** 20)] })
    expect(roundTrip(blocks.slice(0, 1))[0].block.evidence).toHaveLength(1)
    expect(() => expandRun(encodeRun(blocks))).toThrow(refusal(/too large/))
  })

  it('is not written with a block whose evidence could not be read back', () => {
    const blocks = bulk(1, { evidence: [paddedEvidence(3 * 2 ** 20)] })
    expect(() => encodeRun(blocks)).toThrow(/Block 1 holds more evidence/)
  })

  it('holds a limited number of bytes', () => {
    const run = encodeRun(bulk(3, { transactions: [new Uint8Array(Math.ceil(MAX_RUN_BYTES / 3))] }))
    expect(() => expandRun(run)).toThrow(refusal(/longer than a run may be/))
  })
})
