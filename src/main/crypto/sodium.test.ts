import { ed25519 } from '@noble/curves/ed25519.js'
import { beforeAll, describe, expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { fallbackBackend } from './sodium/fallback.ts'
import { loadNativeBackend } from './sodium/native.ts'

const random = seededRandom('sodium')

describe('the fallback agrees with libsodium', () => {
  let native
  beforeAll(async () => void (native = await loadNativeBackend()))

  function agreed(compute) {
    const result = compute(native)
    expect(compute(fallbackBackend)).toEqual(result)
    return result
  }

  test('on X25519, and on refusing points of low order', () => {
    const secret = random(32)
    const multiply = (point) => (backend) => {
      const shared = new Uint8Array(32)
      return backend.x25519(shared, secret, point) ? shared : undefined
    }
    for (let i = 0; i < 10; i++) expect(agreed(multiply(random(32)))).toHaveLength(32)
    for (const u of [0, 1]) expect(agreed(multiply(new Uint8Array(32).with(0, u)))).toBeUndefined()
  })

  test('on Ed25519, even where ZIP 215 accepts what libsodium alone would not', () => {
    const verdict = (...signed) => agreed((backend) => backend.verifyEd25519(...signed))
    const [secret, message] = [random(32), random(100)]
    const [key, signature] = [ed25519.getPublicKey(secret), ed25519.sign(message, secret)]
    expect(verdict(signature, message, key)).toBe(true)
    expect(verdict(signature, message.subarray(1), key)).toBe(false)
    for (let i = 0; i < 64; i += 7)
      expect(verdict(signature.with(i, signature[i] ^ 0x80), message, key)).toBe(false)
    // Points of order 4 and 1, the second also encoded as p + 1, with s = 0.
    const points = [new Uint8Array(32), new Uint8Array(32).with(0, 1)]
    points.push(new Uint8Array(32).fill(0xff).with(0, 0xee).with(31, 0x7f))
    for (const nonce of points) {
      const small = Uint8Array.of(...nonce, ...new Uint8Array(32))
      for (const weak of points) expect(verdict(small, message, weak)).toBe(true)
    }
  })

  test('on BLAKE2b and Argon2id', () => {
    const [input, salt] = [random(54), random(16)]
    agreed((backend) => {
      const output = new Uint8Array(16)
      backend.blake2b(output, input)
      return output
    })
    expect(
      agreed((backend) => backend.argon2id(input, salt, { passes: 2, memoryBytes: 65_536 })),
    ).toHaveLength(32)
  })

  test('on sealing, and on refusing other associated data', () => {
    const [plaintext, box] = [random(100), { key: random(32), nonce: random(24), associated: random(5) }]
    const sealed = agreed((backend) => backend.seal(plaintext, box))
    expect(agreed((backend) => backend.open(sealed, box))).toEqual(plaintext)
    expect(
      agreed((backend) => backend.open(sealed, { ...box, associated: new Uint8Array(5) })),
    ).toBeUndefined()
  })
})
