import type { EventData } from '../../shared/api/events.ts'
import type { Log } from '../../shared/log.ts'
import type { Random } from '../crypto/random.ts'
import { hexOf } from '../ledger/fields.ts'
import type { LightNode } from '../light/light-node.ts'
import { Keyring } from './keys/keyring.ts'
import type { Wallet } from './keys/wallet.ts'
import type { Collection } from './keystore/collection.ts'
import type { WalletFile } from './keystore/wallet-file.ts'
import { Watchers } from './watchers.ts'

type WalletEvent = 'scan' | 'balance' | 'transaction' | 'dropped' | 'reward'

/** What any part of a session may ask of its host. */
export interface Host {
  log: Log
  random: Random
  now(): number
  /** The host adds which wallet and network the event is about. */
  emit<Name extends WalletEvent>(name: Name, data: Omit<EventData<Name>, 'wallet' | 'network'>): void
}

/** What every part of one wallet on one network works with. */
export interface Scope {
  host: Host
  light: LightNode
  wallet: Wallet
  file: WalletFile
  /** Fires when the session closes. */
  closing: AbortSignal
  keyring: Keyring
  watchers: Watchers
  /** A collection of this network that only the user can fill. */
  kept<T>(name: string): Collection<T>
  /** One that a backup without history leaves out. */
  history<T>(name: string): Collection<T>
}

export function scopeOf(wallet: Wallet, light: LightNode, host: Host, closing: AbortSignal): Scope {
  const { keystore } = wallet
  const chainId = `${light.chainId}/${hexOf(light.genesisHash)}`
  return {
    host,
    light,
    wallet,
    file: keystore.file,
    closing,
    keyring: new Keyring(wallet.keys, light.chainId),
    watchers: new Watchers(closing),
    kept: (name) => keystore.collection({ name, chainId }),
    history: (name) => keystore.collection({ name, chainId, isHistory: true }),
  }
}
