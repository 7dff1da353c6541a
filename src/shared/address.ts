import { bech32m } from '@scure/base'
import { SottoError } from './errors.ts'

/** Where to pay someone. The two keys are encoded points. */
export interface Address {
  /** A short hash of the chain id. */
  network: Uint8Array
  diversifier: Uint8Array
  /** ivk·g_d, on Curve25519. */
  transmissionKey: Uint8Array
  /** (k + t_d)·G + y·U, on ristretto255. */
  spendKey: Uint8Array
}

export const NETWORK_TAG_BYTES = 4
export const DIVERSIFIER_BYTES = 16
const KEY_BYTES = 32
export const ADDRESS_BYTES = NETWORK_TAG_BYTES + DIVERSIFIER_BYTES + 2 * KEY_BYTES

const PREFIX = 'sotto'
export const VIEW_KEY_PREFIX = 'sottoview'
const CHECKSUM_LENGTH = 6
const TEXT_LENGTH = PREFIX.length + 1 + Math.ceil((ADDRESS_BYTES * 8) / 5) + CHECKSUM_LENGTH

export function addressToBytes({ network, diversifier, transmissionKey, spendKey }: Address): Uint8Array {
  return Uint8Array.of(...network, ...diversifier, ...transmissionKey, ...spendKey)
}

export function addressFromBytes(bytes: Uint8Array): Address {
  let at = 0
  const take = (length: number) => new Uint8Array(bytes.subarray(at, (at += length)))
  return {
    network: take(NETWORK_TAG_BYTES),
    diversifier: take(DIVERSIFIER_BYTES),
    transmissionKey: take(KEY_BYTES),
    spendKey: take(KEY_BYTES),
  }
}

const sameBytes = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((x, i) => x === b[i])
export const sameAddress = (a: Address, b: Address): boolean =>
  sameBytes(addressToBytes(a), addressToBytes(b))

export function formatAddress(address: Address): string {
  return bech32m.encode(PREFIX, bech32m.toWords(addressToBytes(address)), TEXT_LENGTH)
}

/** Undoes what mail and chat programs do to a long word: spaces, line breaks, invisible marks, capitals. */
export const tidyCode = (text: string): string => text.replace(/[\s\p{Cf}]/gu, '').toLowerCase()

/** Gives nothing unless the text is bech32m with this prefix and holds exactly that many bytes. */
export function decodeCode(code: string, prefix: string, length: number): Uint8Array | undefined {
  const decoded = bech32m.decodeUnsafe(code, false)
  const bytes = decoded && decoded.prefix === prefix ? bech32m.fromWordsUnsafe(decoded.words) : undefined
  return bytes && bytes.length === length ? bytes : undefined
}

function whyUnreadable(code: string): string {
  if (code === '') return 'Enter an address.'
  if (code.startsWith(`${VIEW_KEY_PREFIX}1`)) {
    return 'This is a view key, not an address. Keep it private, and ask for an address instead.'
  }
  if (!code.startsWith(`${PREFIX}1`)) return `This is not a Sotto address. Those begin with "${PREFIX}1".`
  if (code.length !== TEXT_LENGTH) {
    return `This address has ${code.length} characters and should have ${TEXT_LENGTH}. Copy it again, whole.`
  }
  return 'A character of this address is wrong: its checksum does not match. Copy it again.'
}

/** Given a network's tag, it also refuses the addresses of any other. */
export function parseAddress(text: string, options: { network?: Uint8Array; field?: string } = {}): Address {
  const { network, field = 'address' } = options
  const code = tidyCode(text)
  const bytes = code.length === TEXT_LENGTH ? decodeCode(code, PREFIX, ADDRESS_BYTES) : undefined
  if (!bytes) throw new SottoError('invalid_address', whyUnreadable(code), { field })
  const address = addressFromBytes(bytes)
  if (network && !sameBytes(network, address.network)) {
    const message = 'This address belongs to another network. Ask the recipient for an address on this one.'
    throw new SottoError('wrong_network', message, { field })
  }
  return address
}
