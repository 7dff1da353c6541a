import Sqlite from 'better-sqlite3'
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { importBackup, makeBackup } from './backup.ts'
import { readHeader } from './header.ts'
import { Keystore } from './keystore.ts'
import { stretchPassword } from './password.ts'
import { FILE_VERSION, migrate, SCHEMA } from './schema.ts'
import { WalletFile } from './wallet-file.ts'

// The real derivation at a fraction of its cost. The tests of the whole app pay it in full.
const tools = {
  stretch: async (input) => stretchPassword({ ...input, memoryBytes: 8192 }),
  random: seededRandom('keystore'),
}
const RECORD = {
  text: '~a secret memo',
  amount: 2n ** 64n - 1n,
  bytes: Uint8Array.of(0, 255),
  list: [{ none: null }],
}

async function create(password = 'first password') {
  const path = join(scratchFolder(), 'a.wallet')
  const opened = await Keystore.create({ path, password, hint: 'a hint' }, tools, ({ keystore, secrets }) => {
    keystore.collection({ name: 'things' }).put('one', RECORD)
    keystore.collection({ name: 'past', isHistory: true }).put('two', 2)
    secrets.put('key', { secret: 'the spend key' })
  })
  onTestFinished(() => opened.keystore.close())
  return { path, ...opened }
}

async function open(path, password = 'first password') {
  const opened = await Keystore.open(WalletFile.open(path), password, tools)
  onTestFinished(() => opened.keystore.close())
  return opened
}

async function closedFile(sql) {
  const { path, keystore } = await create()
  keystore.close()
  if (sql) new Sqlite(path).exec(sql).close()
  return path
}

const fails = (promise, code) => expect(promise).rejects.toMatchObject({ code })

test('the migrations give the schema that is written out', () => {
  const describeSchema = (db) =>
    db
      .prepare('SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL ORDER BY name')
      .pluck()
      .all()
      .map((sql) => sql.replace(/--.*|\s/g, ''))
  const migrated = new Sqlite(':memory:')
  migrate(migrated)
  expect(describeSchema(migrated)).toEqual(describeSchema(new Sqlite(':memory:').exec(SCHEMA)))
})

test('records come back exactly, from a file that only its owner can read and that shows nothing', async () => {
  const path = await closedFile()
  expect(readFileSync(path, 'latin1')).not.toMatch(/secret memo|spend key|things|18446744073709551615/)
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o777).toBe(0o600)
  const { keystore, secrets } = await open(path)
  expect(keystore.collection({ name: 'things' }).get('one')).toEqual(RECORD)
  expect(keystore.collection({ name: 'things', chainId: 'other' }).get('one')).toBeUndefined()
  expect(secrets.get('key')).toEqual({ secret: 'the spend key' })
  expect(keystore.file.get('PRAGMA synchronous')).toEqual({ synchronous: 2 })
})

test('a password typed composed opens decomposed', async () => {
  const { path, keystore } = await create('caf\u00e9 au lait')
  keystore.close()
  await fails(open(path, 'cafe au lait'), 'wrong_password')
  expect((await open(path, 'cafe\u0301 au lait')).keystore.hint).toBe('a hint')
})

test('a changed password leaves no trace of the old one in the folder', async () => {
  const { path, keystore } = await create()
  const old = readHeader(keystore.file)
  await fails(keystore.changePassword('wrong', 'second password'), 'wrong_password')
  await fails(
    keystore.changePassword('first password', 'second password', 'It is Second Password'),
    'invalid_hint',
  )
  await keystore.changePassword('first password', 'second password')
  keystore.close()
  for (const file of readdirSync(dirname(path)))
    expect(readFileSync(join(dirname(path), file)).includes(old.spending)).toBe(false)
  await fails(open(path), 'wrong_password')
  expect((await open(path, 'second password')).secrets.get('key').secret).toBe('the spend key')
})

test('a failed write leaves nothing, on the disk or in memory', async () => {
  const { keystore } = await create()
  const [things, effects] = [keystore.collection({ name: 'things' }), []]
  const failing = () =>
    keystore.file.write(() => {
      keystore.file.write(() => {
        things.put('three', 3)
        keystore.file.afterCommit(() => effects.push('committed'))
        keystore.file.onRollback(() => effects.push('undone'))
      })
      throw new Error('halfway')
    })
  expect(failing).toThrow('halfway')
  expect([things.has('three'), effects]).toEqual([false, ['undone']])
})

describe('a file that cannot be opened is left as it is', () => {
  async function refusal(path) {
    const digest = () => createHash('sha256').update(readFileSync(path)).digest('hex')
    const before = digest()
    const error = await open(path).catch((thrown) => thrown)
    expect(digest()).toBe(before)
    return error
  }

  test('cut short anywhere, it is damaged and the password is not blamed', async () => {
    const path = await closedFile()
    const whole = readFileSync(path)
    for (const length of [0, 15, 100, 4096, 8192, whole.length / 2, whole.length - 4096, whole.length - 1]) {
      writeFileSync(path, whole.subarray(0, length))
      expect((await refusal(path)).code, `at ${length}`).toBe('wallet_damaged')
    }
  })

  test.each([
    'UPDATE header SET salt = zeroblob(16)',
    'UPDATE header SET memory_bytes = 1 << 40',
    'DELETE FROM header',
    'DROP TABLE header',
    'PRAGMA application_id = 7',
  ])('after %s it is damaged', async (sql) => {
    expect((await refusal(await closedFile(sql))).code).toBe('wallet_damaged')
  })

  test('from a newer release, it is refused by name', async () => {
    const error = await refusal(await closedFile(`PRAGMA user_version = ${FILE_VERSION + 1}`))
    expect(error).toMatchObject({ code: 'wallet_too_new', message: expect.stringContaining('"a.wallet"') })
  })
})

test('a record that was moved to the place of another does not open', async () => {
  const path = await closedFile(
    'UPDATE records SET sealed = (SELECT sealed FROM records WHERE position = 2) WHERE position = 1',
  )
  const { keystore } = await open(path)
  expect(() => keystore.collection({ name: 'things' }).get('one')).toThrow(/damaged/)
})

test('a file has one owner, in this process or another, and is never made over another', async () => {
  const { path, keystore } = await create()
  await fails(open(path), 'wallet_in_use')
  const script = `import { WalletFile } from ${JSON.stringify(import.meta.resolve('./wallet-file.ts'))}
    try { WalletFile.open(process.argv[1]) } catch (error) { console.log(error.code) }`
  expect(
    execFileSync(process.execPath, ['--input-type=module', '-e', script, path], { encoding: 'utf8' }).trim(),
  ).toBe('wallet_in_use')
  await fails(
    Keystore.create({ path, password: 'another', hint: '' }, tools, () => {}),
    'file_exists',
  )
  expect(keystore.collection({ name: 'things' }).get('one')).toEqual(RECORD)
  expect(readdirSync(dirname(path)).filter((file) => file.endsWith('.partial'))).toEqual([])
})

describe('a backup', () => {
  const restore = (bytes, path, password = 'first password') =>
    importBackup({ bytes, password, path }, tools, () => {})

  test.each([true, false])('with history %s', async (withHistory) => {
    const path = join(scratchFolder(), 'b.wallet')
    await restore(makeBackup((await create()).keystore.file, withHistory), path)
    const { keystore, secrets } = await open(path)
    expect(keystore.collection({ name: 'things' }).get('one')).toEqual(RECORD)
    expect(keystore.collection({ name: 'past' }).has('two')).toBe(withHistory)
    expect(secrets.get('key').secret).toBe('the spend key')
  })

  test('that is damaged, foreign or under another password makes no file', async () => {
    const folder = scratchFolder()
    const path = join(folder, 'b.wallet')
    const bytes = makeBackup((await create()).keystore.file, true)
    const altered = (sql) => new Sqlite(Buffer.from(bytes)).exec(sql).serialize()
    await fails(restore(bytes, path, 'wrong'), 'wrong_password')
    for (const bad of [
      new Uint8Array(),
      Buffer.from('a letter'),
      bytes.subarray(0, bytes.length - 100),
      altered('UPDATE records SET sealed = zeroblob(300) WHERE position = 2'),
      altered('CREATE VIEW endless AS SELECT 1'),
    ]) {
      await fails(restore(bad, path), 'wallet_damaged')
    }
    expect(readdirSync(folder)).toEqual([])
  })

  test('with a record of over a million values is refused as damaged', async () => {
    const { keystore } = await create()
    keystore.collection({ name: 'things' }).put('swarm', Array(1_000_001).fill(0))
    await fails(restore(makeBackup(keystore.file, true), join(scratchFolder(), 'b.wallet')), 'wallet_damaged')
  })
})
