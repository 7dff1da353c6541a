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
