// The part of paying that runs in a worker.
import { SottoError } from '../../../shared/errors.ts'
import { type NetworkKeys, ownsKeys } from '../../crypto/keys.ts'
import type { Scalar } from '../../crypto/scalar.ts'
import { readTransaction } from '../../ledger/transaction/encoding.ts'
import { proveTransaction, type Proving } from '../../ledger/transaction/prover.ts'
import type { ScanKey } from '../keys/keyring.ts'
import type { Finding } from '../scan/finding.ts'
import { preview } from '../scan/scan-entries.ts'
import { draftOf, type Order } from './order.ts'

export interface SigningJob {
  order: Order
  keys: NetworkKeys
  spendKey: Scalar
  /** All the wallet's keys, which may find outputs of their own in it. */
  readers: ScanKey[]
}

export interface Signed {
  bytes: Uint8Array
  finding: Finding
}

export interface SigningWorkers {
  sign(
    job: SigningJob,
    signal: AbortSignal,
    onProgress: (done: number, total: number) => void,
  ): Promise<Signed>
}

export function signOrder({ order, keys, spendKey, readers }: SigningJob, proving: Proving): Signed {
  if (!ownsKeys(spendKey, keys)) throw new SottoError('not_owner', 'This plan belongs to another key.')
  const signed = proveTransaction(draftOf(order, keys), { keys, spendKey }, proving)
  return { bytes: signed.bytes, finding: preview(readers, signed) }
}

export const readSigned = (bytes: Uint8Array, readers: ScanKey[]): Signed => ({
  bytes,
  finding: preview(readers, readTransaction(bytes)),
})
