import { createHash } from 'node:crypto'
import { copyFileSync, globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { describe, expect, it, onTestFinished } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { BlockJson } from '../ledger/consensus/block-json.ts'
import { CommitJson, HeaderJson } from '../ledger/consensus/json.ts'
import { hexOf } from '../ledger/fields.ts'
import { ChainStore } from './chain-store.ts'

const [FROZEN] = globSync(
  join(import.meta.dirname, '../../../test/fixtures/homes/0.1.0/home/networks/*/ledger.db'),
)

function using(path, work) {
  const database = new Database(path)
  try {
    return work(database)
  } finally {
    database.close()
  }
}

/** A copy of the release's ledger, after `change`. */
function releasedLedger(change = '') {
  const path = join(scratchFolder(), 'ledger.db')
  copyFileSync(FROZEN, path)
  using(path, (database) => database.exec(change))
  return path
}

const rowsOf = (path, table) => using(path, (database) => database.prepare(`SELECT * FROM ${table}`).all())
const schemaOf = (path) => ({
  version: rowsOf(path, 'pragma_user_version'),
  objects: rowsOf(path, 'sqlite_schema ORDER BY name').map(({ name, sql }) => [
    name,
    sql?.replace(/\s+/g, ' '),
  ]),
})

function open(path) {
  const store = new ChainStore(path)
  onTestFinished(() => store.close())
  return store
}

describe('a ledger of 0.1.0', () => {
  it('gets the schema of a new one', () => {
    const [migrated, made] = [releasedLedger(), join(scratchFolder(), 'ledger.db')]
    for (const path of [migrated, made]) new ChainStore(path).close()
    expect(schemaOf(migrated)).toEqual(schemaOf(made))
  })

  it('gives each block and execution as it was stored, and leaves the other tables alone', () => {
    const [before, path] = [releasedLedger(), releasedLedger()]
    new ChainStore(path).close()
    const store = open(path)
    const { archive } = store
    const blocks = rowsOf(before, 'blocks')
    expect(archive.height).toBe(blocks.length)
    for (const { height, hash, ...row } of blocks) {
      const { header, commit, size } = archive.meta(height)
      const { header: _, ...rest } = BlockJson.encode({ ...archive.block(height), transactions: [] })
      const texts = [HeaderJson.encode(header), CommitJson.encode(commit), rest].map((json) =>
        JSON.stringify(json),
      )
      expect([size, ...texts, archive.heightOf(hash)]).toEqual([
        row.size,
        row.header,
        row.signatures,
        row.rest,
        height,
      ])
    }
    for (const row of rowsOf(before, 'executions')) {
      const { height, blockHash, time, appHash, validatorUpdates } = store.execution(row.height)
      const updates = validatorUpdates.map(({ consensusKey, power }) => [hexOf(consensusKey), `${power}`])
      expect([height, Buffer.from(blockHash), time, Buffer.from(appHash), JSON.stringify(updates)]).toEqual(
        Object.values(row),
      )
    }
    expect(rowsOf(path, 'executions').length).toBeLessThan(blocks.length)
    for (const { name } of rowsOf(before, "sqlite_schema WHERE type = 'table'"))
      if (name !== 'blocks' && name !== 'executions')
        expect(rowsOf(path, name), name).toEqual(rowsOf(before, name))
  })

  it('keeps the executions that are ahead of its blocks, as under CometBFT', () => {
    const path = releasedLedger('DELETE FROM blocks WHERE height > 3')
    const ahead = () => rowsOf(path, 'executions WHERE height > 3')
    const before = ahead()
    const store = open(path)
    expect([store.archive.height, store.execution().height]).toEqual([3, before.at(-1).height])
    expect(ahead()).toEqual(before)
  })

  // Stored pages and saved copies hold these bytes, so a change to them takes a new version of both.
  it('is written in the frozen format of a run', () => {
    const { archive } = open(releasedLedger())
    expect(createHash('sha256').update(archive.run(1, archive.height)).digest('hex')).toBe(
      '96955cc2a8fb6590aff865f444fb17e80c3e2940bfa64fa4b139c9e7612c5abc',
    )
  })

  it.each([
    ['is no JSON', "UPDATE blocks SET header = '{' WHERE height = 5"],
    ['is missing', 'DELETE FROM blocks WHERE height = 5'],
    ['has lost its transactions', 'DELETE FROM transactions'],
    [
      'is at another height',
      'UPDATE blocks SET (header, rest) = (SELECT header, rest FROM blocks WHERE height = 1)',
    ],
  ])('is called damaged, and left as it was, if a block %s', (_, damage) => {
    const path = releasedLedger(damage)
    const bytes = readFileSync(path)
    expect(() => new ChainStore(path)).toThrow(
      expect.objectContaining({ code: 'ledger_damaged', message: expect.stringContaining(path) }),
    )
    expect(readFileSync(path).equals(bytes)).toBe(true)
  })
})

it('refuses the ledger of a later release', () => {
  expect(() => new ChainStore(releasedLedger('PRAGMA user_version = 3'))).toThrow(/A newer Sotto wrote/)
})
