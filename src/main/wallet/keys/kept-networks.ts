import type { Collection } from '../keystore/collection.ts'
import type { Wallet } from './wallet.ts'

/** What an invite would give, as the home knew it when the wallet was last backed up. */
export interface KeptNetwork {
  id: string
  genesis: Uint8Array
  /** The newest verified light block, in CometBFT's JSON. */
  trusted: unknown
  providers: string[]
  fullNode: boolean
  /** Set if the wallet keeps the signing keys: that computer's ports and sharing, and when they were noted. */
  serving?: { record: Record<string, unknown>; at: number }
}

/** The networks that a backup of this wallet brings back. */
export const keptNetworks = (wallet: Wallet): Collection<KeptNetwork> =>
  wallet.keystore.collection({ name: 'networks' })
