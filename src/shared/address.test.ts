import { bech32, bech32m } from '@scure/base'
import { describe, expect, test } from 'vitest'
import { seededRandom } from '../../test/support/seeded.ts'
import { ADDRESS_BYTES, addressFromBytes, formatAddress, parseAddress, sameAddress } from './address.ts'

const bytes = seededRandom('address')(ADDRESS_BYTES)
const address = addressFromBytes(bytes)
const text = formatAddress(address)

const refusal = (code, cause) =>
  expect.objectContaining({ code, field: 'address', message: expect.stringMatching(cause) })

describe('parseAddress', () => {
  test.each([
    ['as written', text],
    ['padded', ` \t${text}\u00a0\r\n`],
    ['wrapped', text.replace(/.{40}/g, '$&\r\n')],
    ['in groups', text.replace(/.{4}/g, '$& ')],
    ['in capitals', text.toUpperCase()],
    ['with its first letter made a capital', `S${text.slice(1)}`],
    ['with invisible break marks', text.replace(/.{30}/g, '$&\u200b\u00ad')],
  ])('accepts an address %s', (_, written) => {
    expect(parseAddress(written, { network: address.network })).toEqual(address)
  })

  test('refuses every change of one character, and says so', () => {
    for (let at = 'sotto1'.length; at < text.length; at++) {
      for (const other of 'qpzlb1'.replace(text[at], '')) {
        const changed = text.slice(0, at) + other + text.slice(at + 1)
        expect(() => parseAddress(changed)).toThrow(
          refusal('invalid_address', /character of this address is wrong/),
        )
      }
    }
  })

  test("refuses another network's address, and says so", () => {
    expect(() => parseAddress(text, { network: new Uint8Array(4) })).toThrow(
      refusal('wrong_network', /another network/),
    )
  })

  test.each([
    ['nothing', ' ', /Enter an address/],
    ['an address cut short', text.slice(0, -3), /has 144 characters and should have 147/],
    ['an address pasted twice', text + text, /has 294 characters/],
    [
      "another coin's address",
      bech32m.encode('bc', bech32m.toWords(bytes.slice(0, 32))),
      /not a Sotto address/,
    ],
    ['a view key', bech32m.encode('sottoview', bech32m.toWords(bytes.slice(0, 64)), false), /view key/],
    ['the older bech32 checksum', bech32.encode('sotto', bech32.toWords(bytes), false), /checksum/],
    [
      'padding bits that are set',
      bech32m.encode('sotto', bech32m.toWords(bytes).with(-1, 31), false),
      /wrong/,
    ],
  ])('refuses %s', (_, written, cause) => {
    expect(() => parseAddress(written)).toThrow(refusal('invalid_address', cause))
  })

  test('names the field that it is given', () => {
    expect(() => parseAddress('x', { field: 'to' })).toThrow(expect.objectContaining({ field: 'to' }))
  })
})

test('addresses are the same only if every byte is', () => {
  expect(sameAddress(address, addressFromBytes(bytes))).toBe(true)
  const others = Array.from(bytes, (byte, at) => addressFromBytes(bytes.with(at, byte ^ 1)))
  expect(others.filter((other) => sameAddress(address, other))).toEqual([])
})
