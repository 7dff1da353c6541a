import type { AddressTransfer } from '../ledger/address-transfer.ts'
import type { Evidence } from '../ledger/consensus/evidence.ts'
import type { Application } from './application.ts'
import type { Engine } from './engines/engine.ts'
import type { FaultProofs } from './fault-proofs.ts'
import type { FeeEstimate } from './fee-estimate.ts'
import type { AnnouncementBoard } from './gateway/announcement-routes.ts'
import type { Signer } from './signer/signer.ts'

export interface EngineStatus {
  engine: Engine['name'] | null
  /** Why blocks are not coming, or why this node does not sign although it should. */
  problem: string | null
}

/** What the gateway needs of a full node. */
export interface ServedNode {
  application: Application
  faultProofs: FaultProofs
  announcements?: AnnouncementBoard
  /** Stores a former signer's addresses and gives the receipt, or throws why not. */
  takeAddresses?(transfer: AddressTransfer): Uint8Array
  signer: Signer
  consensusKey: Uint8Array
  peerId: string
  now(): number
  engineStatus(): EngineStatus
  /** CometBFT nodes of this network as id@host:port, this one first if it runs CometBFT. */
  enginePeers(): string[]
  fees(): FeeEstimate
  /** Admits a transaction and passes it on. Resolves too if it has confirmed already. */
  submit(bytes: Uint8Array): Promise<void>
  reportEvidence(evidence: Evidence): Promise<string>
}
