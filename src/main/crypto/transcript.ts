import { constantBytes, partBytes, wideHash } from './hash.ts'
import { FOREIGN_LABELS, LABELS, type Label } from './labels.ts'
import type { Random } from './random.ts'
import { encodeScalar, scalarFromUniform, type Scalar } from './scalar.ts'
import { Strobe } from './strobe.ts'

const MERLIN = Strobe.start(partBytes(FOREIGN_LABELS.merlin))

/** A Merlin transcript: each challenge depends on everything before it. Names must be constants. */
export class Transcript {
  readonly #strobe: Strobe

  /** Starts from a protocol's label, or goes on from a copy of another transcript. */
  constructor(origin: string | Transcript) {
    this.#strobe = (typeof origin === 'string' ? MERLIN : origin.#strobe).clone()
    if (typeof origin === 'string') this.separate(origin)
  }

  clone(): Transcript {
    return new Transcript(this)
  }

  /** Marks the start of a protocol. */
  separate(protocol: string): this {
    return this.append('dom-sep', protocol)
  }

  append(name: string, message: Uint8Array | string): this {
    const bytes = partBytes(message)
    this.#strobe.frame(constantBytes(name), bytes.length)
    this.#strobe.absorb(bytes)
    return this
  }

  appendInteger(name: string, value: number | bigint): this {
    return this.append(name, partBytes(value))
  }

  appendScalar(name: string, scalar: Scalar): this {
    return this.append(name, encodeScalar(scalar))
  }

  challengeBytes(name: string, length: number): Uint8Array {
    this.#strobe.frame(constantBytes(name), length)
    return this.#strobe.squeeze(length)
  }

  challenge(name: string): Scalar {
    return scalarFromUniform(this.challengeBytes(name, 64))
  }

  /**
   * A prover's source of nonces. They depend on the statement so far and on the secrets as well as on fresh
   * randomness, so a generator that repeats itself gives no key away.
   */
  nonces(secrets: readonly Scalar[], random: Random): () => Scalar {
    const statement = this.clone().challengeBytes('nonces', 32)
    const key = wideHash('nonces', random(32), statement, ...secrets.map(encodeScalar))
    let counter = 0
    return () => scalarFromUniform(wideHash('nonces', key, counter++))
  }
}

export function startTranscript(label: Label, chainId: string): Transcript {
  return new Transcript(LABELS[label]).append('chain', chainId)
}
