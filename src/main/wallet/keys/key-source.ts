import { hex } from '@scure/base'
import { mnemonicToSeed } from '@scure/bip39'
import { tidyCode } from '../../../shared/address.ts'
import type { KeyEntry } from '../../../shared/api/wallets.ts'
import { SottoError } from '../../../shared/errors.ts'
import {
  keysFromExtendedKey,
  keysFromSecret,
  keysFromSeed,
  parseViewKey,
  type RootKeys,
  type ViewKey,
} from '../../crypto/keys.ts'
import type { Scalar } from '../../crypto/scalar.ts'
import { readPhrase } from './phrase.ts'

/** What a key entry is made from, as its owner gave it. */
export interface KeySource {
  kind: KeyEntry['kind']
  secret: string
  passphrase?: string
  /** Milliseconds since 1970. */
  since?: number
  keyPassword?: string
}

/** What is sealed apart from the rest of the wallet. The passphrase itself is not kept. */
export interface SpendSecret {
  spendKey: Scalar
  text: string
  hasPassphrase: boolean
}

export async function readKeySource(source: KeySource): Promise<{ viewKey: ViewKey; secret?: SpendSecret }> {
  const { kind, secret, passphrase = '', keyPassword } = source
  if (passphrase !== '' && kind !== 'phrase') {
    throw new SottoError('invalid_key', 'Only a recovery phrase takes a passphrase. Leave it empty.', {
      field: 'passphrase',
    })
  }
  if (kind === 'viewKey') {
    if (keyPassword) throw cannotSpend('keyPassword')
    return { viewKey: parseViewKey(secret) }
  }
  const text = await tidy(kind, secret)
  const { viewKey, spendKey } = await derive(kind, text, passphrase)
  return { viewKey, secret: { spendKey, text, hasPassphrase: passphrase !== '' } }
}

export function cannotSpend(field?: string): SottoError {
  const message = 'This key is watch-only, so it cannot sign. Use the wallet that holds the recovery phrase.'
  return new SottoError('watch_only', message, { field })
}

type SpendingKind = Exclude<KeySource['kind'], 'viewKey'>

async function tidy(kind: SpendingKind, secret: string): Promise<string> {
  if (kind === 'phrase') return readPhrase(secret, 'secret')
  if (kind === 'xprv') return secret.replace(/[\s\p{Cf}]/gu, '')
  const digits = tidyCode(secret).replace(/^0x/, '')
  if (/^([0-9a-f]{2})+$/.test(digits)) return digits
  throw new SottoError('invalid_key', 'Enter it in hexadecimal: pairs of the digits 0 to 9 and a to f.', {
    field: 'secret',
  })
}

async function derive(kind: SpendingKind, text: string, passphrase: string): Promise<RootKeys> {
  if (kind === 'xprv') return keysFromExtendedKey(text)
  const bytes = kind === 'phrase' ? await mnemonicToSeed(text, passphrase) : hex.decode(text)
  try {
    return kind === 'secretKey' ? keysFromSecret(bytes) : keysFromSeed(bytes)
  } finally {
    bytes.fill(0)
  }
}
