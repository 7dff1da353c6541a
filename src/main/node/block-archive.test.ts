import { describe, expect, it } from 'vitest'
import { blocksOf } from '../../../test/support/signed-chain.ts'
import { openLedger, plainBlocks, steadyChain, variedChain } from '../../../test/support/varied-chain.ts'
import { expandRun, MAX_RUN_BLOCKS } from '../ledger/consensus/block-run.ts'
import { encodeBlock, hashBody } from '../ledger/consensus/block.ts'
import { NO_COMMIT } from '../ledger/consensus/commit.ts'
import { Client } from './gateway/client.ts'
import { applyBlocks } from './replay.ts'

const chain = variedChain()
const blocks = blocksOf(chain)

/** Opened anew, so that nothing comes from memory. */
async function storedLedger() {
  const application = openLedger(chain)
  await applyBlocks(application, blocks)
  return openLedger(chain, application.path)
}

/** An archive of unsigned blocks, all with the same votes and transactions. */
function bulkArchive(count, { signatures = [], transactions = [] }) {
  const { archive, store } = openLedger(chain)
  const body = { transactions, evidence: [], lastCommit: NO_COMMIT }
  const header = { ...blocks[0].block.header, ...hashBody(body) }
  const commit = { ...blocks[0].commit, signatures }
  const heights = Array.from({ length: count }, (_, i) => i + 1)
  store.atomically(() => {
    for (const height of heights)
      transactions.forEach((bytes, i) =>
        store.sql("INSERT INTO transactions VALUES (?, ?, NULL, '{}', ?)").run(height, i, bytes),
      )
    archive.addAll(heights.map((height) => ({ block: { header: { ...header, height }, ...body }, commit })))
  })
  return archive
}

describe('the archive', () => {
  it('gives back each block by its height and its hash, and no other', async () => {
    const { archive } = await storedLedger()
    for (const { block, commit } of blocks) {
      const { header, transactions } = block
      const size = encodeBlock(block).length
      expect(archive.block(header.height)).toEqual(block)
      expect(archive.meta(header.height)).toEqual({ header, commit, size, transactions: transactions.length })
      expect(archive.heightOf(commit.blockId.hash)).toBe(header.height)
    }
    const { hash } = blocks[3].commit.blockId
    for (const other of [hash.with(31, hash[31] ^ 1), hash.slice(0, 4), new Uint8Array()])
      expect(archive.heightOf(other)).toBeUndefined()
    for (const height of [-1, 0, chain.height + 1])
      expect(archive.meta(height) ?? archive.block(height)).toBeUndefined()
  })

  it('serves any range, whether or not it starts and ends with a page', async () => {
    const { archive } = await storedLedger()
    for (const from of [1, 2, 48, 49, 77, chain.height, chain.height + 1])
      for (const to of [from, from + 47, from + 48, 2 ** 47])
        expect(plainBlocks(expandRun(archive.run(from, to))), `${from} to ${to}`).toEqual(
          blocksOf(chain, from, to),
        )
  })

  it.each([
    ['blocks', MAX_RUN_BLOCKS + 5, {}],
    ['votes', 280, { signatures: Array(256).fill(blocks[7].commit.signatures[0]) }],
    ['signatures', 80, { signatures: Array(256).fill(blocks[0].commit.signatures[0]) }],
    ['transactions', 5, { transactions: Array(4096).fill(Uint8Array.of(1)) }],
    ['bytes', 5, { transactions: [new Uint8Array(2.5 * 2 ** 20)] }],
  ])('ends a run before it holds too many %s', (_, count, contents) => {
    const { run, last } = bulkArchive(count, contents).runFrom(1, count)
    expect(last).toBeLessThan(count)
    expect(expandRun(run).at(-1).block.header.height).toBe(last)
  })

  it('takes only the next block, and forgets one whose write was undone', () => {
    const ours = steadyChain()
    ours.idle(1)
    const theirs = ours.fork()
    ours.idle(2)
    theirs.time += 1e6
    theirs.idle(1)
    const { archive, store } = openLedger(ours)
    archive.add(blocksOf(ours)[0])
    for (const wrong of [0, 2]) expect(() => archive.add(blocksOf(ours)[wrong])).toThrow(/do not follow/)
    const failing = () => {
      archive.add(blocksOf(ours)[1])
      throw new Error('The disk is full.')
    }
    expect(() => store.atomically(failing)).toThrow(/full/)
    expect([archive.height, archive.meta(2)]).toEqual([1, undefined])
    archive.add(blocksOf(theirs)[1])
    expect(archive.block(2)).toEqual(theirs.whole[2])
    expect(archive.heightOf(ours.signed[2].commit.blockId.hash)).toBeUndefined()
  })

  it('calls a changed or missing page damaged, and serves nothing of it', async () => {
    const { archive, store } = await storedLedger()
    const outlines = store.sql('SELECT outlines FROM block_pages WHERE first = 1').pluck().get()
    outlines[outlines.length - 1] ^= 1
    store.sql('UPDATE block_pages SET outlines = ? WHERE first = 1').run(outlines)
    store.sql('DELETE FROM block_pages WHERE first = 49').run()
    for (const read of [() => archive.meta(2), () => archive.run(1, 48), () => archive.run(50, 60)])
      expect(read).toThrow(expect.objectContaining({ code: 'ledger_damaged' }))
  })
})

it("charges a gateway's client for a page that is decoded, and not for one in memory", async () => {
  const { archive } = await storedLedger()
  const charges = []
  const client = new Client({ charge: (units) => charges.push(units) })
  for (const height of [1, 2]) client.reading(archive, () => archive.meta(height))
  expect(charges).toEqual([8, 0])
})
