import { bytesToHex } from '@noble/hashes/utils.js'
import { expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { formatAddress } from '../../shared/address.ts'
import { deriveAddress, locateAddress, randomAddress, readAddress } from './addresses.ts'
import { keysFromSecret, networkKeys } from './keys.ts'

const random = seededRandom('addresses')
const { viewKey } = keysFromSecret(random(32))
const keys = networkKeys(viewKey, 'ours')
const INDEXES = [
  [0, 0],
  [0, 1],
  [1, 0],
  [0, 999],
  [2 ** 32 - 1, 2 ** 32 - 1],
].map(([account, index]) => ({ account, index }))
const addresses = INDEXES.map((index) => deriveAddress(keys, index))
const elsewhere = deriveAddress(networkKeys(viewKey, 'another'), INDEXES[0])

test('any address is traced to its index with no search', () => {
  expect(addresses.map((address) => locateAddress(keys, address))).toEqual(INDEXES)
})

test('addresses of one wallet share no key or diversifier, on one network or two', () => {
  const parts = [...addresses, elsewhere].flatMap(({ network, ...rest }) =>
    Object.values(rest).map(bytesToHex),
  )
  expect(new Set(parts).size).toBe(parts.length)
})

test('an address with any foreign part is not ours', () => {
  for (const part of Object.keys(elsewhere)) {
    expect(locateAddress(keys, { ...addresses[0], [part]: elsewhere[part] })).toBeUndefined()
  }
  expect(locateAddress(keys, randomAddress('ours', random))).toBeUndefined()
})

test.each([-1, 0.5, 2 ** 32])('the index %s is refused rather than wrapped', (index) => {
  expect(() => deriveAddress(keys, { account: 0, index })).toThrow(RangeError)
})

test("reads our network's address and refuses another's", () => {
  expect(readAddress(formatAddress(addresses[0]), 'ours')).toEqual(addresses[0])
  expect(() => readAddress(formatAddress(elsewhere), 'ours')).toThrow(
    expect.objectContaining({ code: 'wrong_network' }),
  )
})

test.each([
  ['a spend key that is no point', { spendKey: new Uint8Array(32).fill(0xff) }],
  ['the identity as spend key', { spendKey: new Uint8Array(32) }],
  ['a transmission key of low order', { transmissionKey: new Uint8Array(32).with(0, 1) }],
])('refuses an address with %s', (_, change) => {
  expect(() => readAddress(formatAddress({ ...addresses[0], ...change }), 'ours', 'to')).toThrow(
    expect.objectContaining({ code: 'invalid_address', field: 'to' }),
  )
})
