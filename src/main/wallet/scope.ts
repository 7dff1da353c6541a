import type { EventData } from '../../shared/api/events.ts'
import type { Log } from '../../shared/log.ts'
import type { NetworkKeys } from '../crypto/keys.ts'
import type { Random } from '../crypto/random.ts'
import type { LightNode } from '../light/light-node.ts'
import type { Stretch } from '../light/store/stream-reader.ts'
import type { Collection } from './keystore/collection.ts'
import type { WalletFile } from './keystore/wallet-file.ts'
import type { Signed, SigningJob } from './send/signing.ts'
import type { ScanKey } from './scan/finding.ts'
import type { Scanned, ScanJob } from './scan/scan-entries.ts'
import type { Wallet } from './keys/wallet.ts'

type WalletEvent = 'scan' | 'balance' | 'transaction' | 'dropped' | 'reward'

/** What a session needs from its host. */
export interface Host {
  log: Log
  random: Random
  now(): number
  /** The host adds which wallet and network the event is about. */
  emit<Name extends WalletEvent>(name: Name, data: Omit<EventData<Name>, 'wallet' | 'network'>): void
  /** How many scans can run at once. */
  threads: number
  scan(job: ScanJob, signal: AbortSignal): Promise<Scanned>
  scanStretch(keys: ScanKey[], stretch: Stretch, signal: AbortSignal): Promise<Scanned | undefined>
  sign(
    job: SigningJob,
    signal: AbortSignal,
    onProgress: (done: number, total: number) => void,
  ): Promise<Signed>
}

/** What every part of one wallet on one network works with. */
export interface Scope {
  host: Host
  light: LightNode
  wallet: Wallet
  file: WalletFile
  /** Fires when the session closes. */
  closing: AbortSignal
  keysOf(key: string): NetworkKeys
  /** A collection of this network that only the user can fill. */
  kept<T>(name: string): Collection<T>
  /** One that a backup without history leaves out. */
  history<T>(name: string): Collection<T>
}
