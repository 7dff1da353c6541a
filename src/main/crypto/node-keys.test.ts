import { bytesToHex } from '@noble/hashes/utils.js'
import { expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { keysFromSecret } from './keys.ts'
import { areDerived, deriveNodeKeys, openNodeKeys, sealNodeKeys } from './node-keys.ts'

const random = seededRandom('node keys')
const owner = keysFromSecret(Uint8Array.from({ length: 32 }, (_, i) => i))
const other = keysFromSecret(random(32))
const salt = new Uint8Array(16).fill(7)

test('a root secret and a salt give the same node keys in every release', () => {
  const { consensus, peer } = deriveNodeKeys(owner.spendKey, salt)
  expect(bytesToHex(consensus)).toBe('61968f5391712b6778f5c3f1ad37d34efbb94ec4fc90f453dc209708f45a0cf8')
  expect(bytesToHex(peer)).toBe('28eb2315e09700f4d9414e6f3d16525c899f14b99874bc525463019794a097a1')
})

test('another salt or another spend key gives other keys', () => {
  const all = [
    deriveNodeKeys(owner.spendKey, salt),
    deriveNodeKeys(owner.spendKey, random(16)),
    deriveNodeKeys(other.spendKey, salt),
  ]
  expect(new Set(all.flatMap(Object.values).map(bytesToHex)).size).toBe(6)
})

test('derived keys are told from random ones', () => {
  expect(areDerived(deriveNodeKeys(owner.spendKey, salt))).toBe(true)
  expect(areDerived({ consensus: random(32), peer: random(32) })).toBe(false)
})

test('sealed node keys open only with the spend key, for their genesis, unaltered', () => {
  const keys = { consensus: random(32), peer: random(32) }
  const genesisHash = random(32)
  const sealed = sealNodeKeys(keys, { viewKey: owner.viewKey, genesisHash }, random)
  expect(openNodeKeys(sealed, owner.spendKey, genesisHash)).toEqual(keys)
  expect(openNodeKeys(sealed, other.spendKey, genesisHash)).toBeUndefined()
  expect(openNodeKeys(sealed, owner.spendKey, random(32))).toBeUndefined()
  for (let at = 0; at < sealed.length; at++) {
    expect(openNodeKeys(sealed.with(at, sealed[at]! ^ 1), owner.spendKey, genesisHash)).toBeUndefined()
    expect(openNodeKeys(sealed.slice(0, at), owner.spendKey, genesisHash)).toBeUndefined()
  }
})
