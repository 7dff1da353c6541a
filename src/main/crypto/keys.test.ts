import { HDKey } from '@scure/bip32'
import { mnemonicToSeedSync } from '@scure/bip39'
import { expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { formatAddress } from '../../shared/address.ts'
import { deriveAddress } from './addresses.ts'
import {
  formatViewKey,
  keysFromExtendedKey,
  keysFromSecret,
  keysFromSeed,
  networkKeys,
  ownsKeys,
  parseViewKey,
  positionKey,
} from './keys.ts'
import { signAsOwner, verifyOwner } from './schnorr.ts'
import { startTranscript } from './transcript.ts'

const random = seededRandom('keys')
const seed = mnemonicToSeedSync(`${'abandon '.repeat(11)}about`)
const master = HDKey.fromMasterSeed(seed)
const root = keysFromSeed(seed)
const stranger = keysFromSecret(random(32))

// If this changes, every recovery phrase already written down opens an empty wallet.
test('a phrase gives the address that it always has', () => {
  const address = deriveAddress(networkKeys(root.viewKey, 'example'), { account: 0, index: 0 })
  expect(formatAddress(address)).toMatchInlineSnapshot(
    `"sotto1gk7t282h0j9caqv753zpzxurmjpqjpxaak8pkpytnz36sxffs8cddxkr8yjvffwhcu4f2jn6wtp8hvtxu9r2f5t39kz4wrvnx92pegxh9alg4ygllc95eywqdenzpmql8mu457szyu8d5"`,
  )
})

test('a seed, its master key and the secret at its path give the same keys', () => {
  expect(keysFromExtendedKey(` ${master.privateExtendedKey}\n`)).toEqual(root)
  expect(keysFromSecret(master.derive("m/1397707860'/0'").privateKey)).toEqual(root)
})

test.each([
  ['a short seed', () => keysFromSeed(random(15)), /16 to 64 bytes/],
  ['a long secret', () => keysFromSecret(random(33)), /has 33/],
  ['an extended public key', () => keysFromExtendedKey(master.publicExtendedKey), /public key/],
  [
    'an extended key cut short',
    () => keysFromExtendedKey(master.privateExtendedKey.slice(0, -1)),
    /not an extended/,
  ],
  ['a view key cut short', () => parseViewKey(formatViewKey(root.viewKey).slice(0, -1)), /not a view key/],
  [
    'a view key that anyone could spend from',
    () => parseViewKey(formatViewKey(new Uint8Array(64))),
    /not a view key/,
  ],
])('refuses %s', (_, read, cause) => {
  expect(read).toThrow(
    expect.objectContaining({ code: 'invalid_key', message: expect.stringMatching(cause) }),
  )
})

test('a view key survives being written out, wrapped and put in capitals', () => {
  expect(parseViewKey(formatViewKey(root.viewKey).toUpperCase().replace(/.{50}/g, '$&\n'))).toEqual(
    root.viewKey,
  )
})

test('two networks share no derived key', () => {
  const [first, second] = ['one', 'two'].map((chain) => networkKeys(root.viewKey, chain))
  for (const name of ['imageKey', 'incomingKey', 'outgoingKey', 'addressKey']) {
    expect(first[name]).not.toEqual(second[name])
  }
})

test('a spend key is matched to its view key', () => {
  const keys = networkKeys(root.viewKey, 'one')
  expect([root, stranger].map(({ spendKey }) => ownsKeys(spendKey, keys))).toEqual([true, false])
})

test('the view key finds a position, and only the spend key signs for it', () => {
  const salt = random(16)
  const { key, x } = positionKey(root.viewKey, salt)
  expect(positionKey(root.viewKey, random(16)).key).not.toEqual(key)
  expect(positionKey(stranger.viewKey, salt).key).not.toEqual(key)
  const transcript = startTranscript('position', 'one')
  const signs = (y) => verifyOwner(transcript, key, signAsOwner(transcript, { x, y }, random))
  expect([root.spendKey, 0n, stranger.spendKey].map(signs)).toEqual([true, false, false])
})
