import type { KeyEntry } from '../../shared/api/wallets.ts'
import { readMoment, required } from '../typed.ts'

export const KEY_KINDS: Record<KeyEntry['kind'], string> = {
  phrase: 'Recovery phrase',
  seed: 'Seed in hex',
  xprv: 'Extended private key',
  secretKey: 'Secret key',
  viewKey: 'View key',
}

export const blankKeySource = (kind: KeyEntry['kind']) => ({ kind, secret: '', passphrase: '', since: '' })
export type KeySource = ReturnType<typeof blankKeySource>

export const readKeySource = ({ kind, secret, passphrase, since }: KeySource) => ({
  kind,
  secret: required(secret, 'secret', `Enter the ${KEY_KINDS[kind].toLowerCase()}.`),
  passphrase: (kind === 'phrase' && passphrase) || undefined,
  since: readMoment(since, 'since'),
})
