import { expect, test } from 'vitest'
import { withBitFlipped } from '../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../test/support/seeded.ts'
import { randomAddress } from './addresses.ts'
import { keysFromSecret, networkKeys } from './keys.ts'
import { openRecord, recordBytes, sealRecord } from './sender-record.ts'

const random = seededRandom('record')
const [keys, stranger] = [0, 1].map(() => networkKeys(keysFromSecret(random(32)).viewKey, 'ours'))
const context = random(32)
const entries = [0, 1, 2].map(() => ({ address: randomAddress('ours', random), seed: random(32) }))
const record = sealRecord(keys, context, entries, random)

test('gives its sender the recipients and seeds, at a size that depends only on their number', () => {
  expect(record).toHaveLength(recordBytes(3))
  expect(openRecord(keys, context, record)).toEqual(entries)
})

test('opens for no other wallet or context, nor when damaged', () => {
  expect(openRecord(stranger, context, record)).toBeUndefined()
  expect(openRecord(keys, random(32), record)).toBeUndefined()
  for (const damaged of [
    withBitFlipped(record, 0),
    withBitFlipped(record, 100),
    record.slice(1),
    new Uint8Array(),
  ]) {
    expect(openRecord(keys, context, damaged)).toBeUndefined()
  }
})

test('a payment built again with the same context reuses no key stream', () => {
  expect(sealRecord(keys, context, entries, random).slice(24, 56)).not.toEqual(record.slice(24, 56))
})
