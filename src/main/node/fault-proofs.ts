import { sha256 } from '../crypto/merkle/hash.ts'
import type { Fault } from '../verifier/kinds/fault-proof.ts'
import { hashHeader } from '../ledger/consensus/header.ts'
import { hasThirdOf } from '../ledger/consensus/verifier.ts'
import { sameBytes } from '../ledger/fields.ts'
import { MAX_FAULT_PROOFS } from '../ledger/gateway-protocol.ts'
import { slots } from '../ledger/records.ts'
import { plainBytes } from '../ledger/state/state-store.ts'
import type { Application } from './application.ts'

/** Gives nothing if the file proves no fault. */
export type FaultChecker = (file: Uint8Array) => Promise<Fault | undefined>

/** Proofs of fraud against this node's own chain, kept for light nodes to fetch. */
export class FaultProofs {
  readonly #application: Application
  readonly #check: FaultChecker

  constructor(application: Application, check: FaultChecker) {
    this.#application = application
    this.#check = check
  }

  list(): { id: Uint8Array; size: number }[] {
    return this.#application.store
      .sql<{ id: Buffer; size: number }>(
        'SELECT id, length(file) AS size FROM fault_proofs ORDER BY height LIMIT ?',
      )
      .all(MAX_FAULT_PROOFS)
  }

  chunk(id: Uint8Array, offset: number, length: number): Uint8Array | undefined {
    const query = this.#application.store.sql<Buffer>(
      'SELECT substr(file, ?, ?) FROM fault_proofs WHERE id = ?',
    )
    const chunk = query.pluck().get(offset + 1, length, id)
    return chunk ? plainBytes(chunk) : undefined
  }

  /** Says whether the file proves a fault here. One proof is kept for each of the earliest wrong blocks. */
  async offer(file: Uint8Array): Promise<boolean> {
    const { store } = this.#application
    const fault = await this.#check(file)
    if (!fault || !this.#isOurs(fault)) return false
    const { header } = fault
    store.atomically(() => {
      store.sql('INSERT OR IGNORE INTO fault_proofs VALUES (?, ?, ?)').run(header.height, sha256(file), file)
      store
        .sql(
          'DELETE FROM fault_proofs WHERE height NOT IN (SELECT height FROM fault_proofs ORDER BY height LIMIT ?)',
        )
        .run(MAX_FAULT_PROOFS)
    })
    this.#application.emit('faultProof')
    return true
  }

  /** Anyone can sign a wrong successor to a true block, or write another genesis, and so take up every place. */
  #isOurs({ header, genesisHash, proof: { result } }: Fault): boolean {
    const application = this.#application
    return (
      sameBytes(genesisHash, application.read(slots.network).genesisHash) &&
      application.archive.heightOf(hashHeader(header)) !== undefined &&
      hasThirdOf(application.signersAt(result.header.height), result.commit)
    )
  }
}
