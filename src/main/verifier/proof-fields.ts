// What the files of several kinds share. A checker throws `false_proof` at a claim that does not hold.
import { z } from 'zod'
import { type Address, formatAddress } from '../../shared/address.ts'
import { MAX_AMOUNT } from '../../shared/amount.ts'
import { SottoError } from '../../shared/errors.ts'
import { readAddress } from '../crypto/addresses.ts'

export const heading = <const Kind extends string>(kind: Kind) => ({
  kind: z.literal(kind),
  version: z.literal([1, '1'], 'This version of the format needs a newer Sotto'),
})

/** Whole units, as a decimal string. */
export const Units = z.codec(
  z.string().regex(/^(0|[1-9]\d{0,19})$/, 'Expected a whole number in quotes'),
  z.bigint().min(0n).max(MAX_AMOUNT),
  { decode: (text) => BigInt(text), encode: String },
)

export const Index = z.int().nonnegative()
export const ChainId = z.string().max(50)
export const AddressText = z.string().max(1000)

/** Half a surrogate pair would be signed as another character. */
export const signedText = (most: number) =>
  z
    .string()
    .max(most)
    .refine((text) => !/\p{Surrogate}/u.test(text), 'Expected whole characters')

export function refute(reason: string): never {
  throw new SottoError('false_proof', reason)
}

/** For reading what the prover supplied: whatever goes wrong there makes the proof false. */
export function orRefute<T>(reason: string, read: () => T): T {
  try {
    return read()
  } catch {
    return refute(reason)
  }
}

export const addressIn = (text: string, chainId: string): Address =>
  orRefute('It names something that is not an address of its network.', () => readAddress(text, chainId))

/** However the file spells it. */
export const tidyAddress = (text: string, chainId: string) => formatAddress(addressIn(text, chainId))

/** Of any length that the file has room for: a wrong length makes the proof false, not unreadable. */
export const AnyHex = z
  .string()
  .transform((text) => text.trim().replace(/^0x/i, ''))
  .refine((digits) => digits.length % 2 === 0 && !/[^0-9a-f]/i.test(digits), 'Expected hex')
  .transform((digits) => new Uint8Array(Buffer.from(digits, 'hex')))
