import { concatBytes } from '@noble/hashes/utils.js'
import { hexOf } from '../../ledger/fields.ts'
import { FAULT_CHUNK_BYTES, MAX_FAULT_PROOFS } from '../../ledger/gateway-protocol.ts'
import type { Gateway } from '../providers/gateway.ts'
import type { Peer } from '../providers/peer.ts'
import { offence, ProviderError } from '../providers/provider-error.ts'
import type { Tip } from '../sync/tip-poll.ts'
import { actOnFault, type FaultParts } from './faults.ts'

async function download(gateway: Gateway, { id, size }: Tip['faultProofs'][number]): Promise<Uint8Array> {
  const chunks: Uint8Array[] = []
  for (let offset = 0; offset < size; offset += FAULT_CHUNK_BYTES) {
    chunks.push((await gateway.ask('fault_proof', { id, offset })).chunk)
  }
  return concatBytes(...chunks)
}

function ignoreProvider(error: unknown): void {
  if (!(error instanceof ProviderError)) throw error
}

/** Carries fault proofs from gateways to this light node, and from it to them. */
export class FaultExchange {
  readonly #parts: FaultParts
  /** By provider, so that a false file under a true proof's id hides nothing. */
  readonly #seen = new WeakMap<Peer, Set<string>>()
  readonly #told = new WeakMap<Peer, number>()

  constructor(parts: FaultParts) {
    this.#parts = parts
  }

  async collect(tips: Tip[]): Promise<void> {
    for (const { peer, faultProofs } of tips) {
      const seen = this.#seen.get(peer) ?? new Set()
      this.#seen.set(peer, seen)
      for (const listed of faultProofs) {
        const id = hexOf(listed.id)
        if (this.#parts.alarms.halt || peer.state !== 'connected' || seen.has(id)) continue
        // An honest gateway adds few, and each costs a download and an execution.
        if (seen.size >= 4 * MAX_FAULT_PROOFS) break
        await this.#parts.providers
          .use(peer, async (gateway) => {
            await this.#examine(await download(gateway, listed), peer)
            seen.add(id)
          })
          .catch(ignoreProvider)
      }
    }
  }

  /** Gives the proof behind our halt to each provider, once. */
  async spread(): Promise<void> {
    const { alarms, providers } = this.#parts
    if (alarms.halt?.kind !== 'fraud' || !alarms.halt.hasEvidence) return
    const { height } = alarms.halt
    const untold = providers.usable().filter((peer) => this.#told.get(peer) !== height && peer.isDue)
    if (untold.length === 0) return
    const file = alarms.evidence().bytes
    const tell = async (peer: Peer) => {
      await providers.use(peer, (gateway) => gateway.upload('submit_fault_proof', file))
      this.#told.set(peer, height)
    }
    await Promise.all(untold.map((peer) => tell(peer).catch(ignoreProvider)))
  }

  async #examine(file: Uint8Array, peer: Peer): Promise<void> {
    const finding = await this.#parts.env.run('checkFaultFile', file)
    if (!finding.valid) {
      if (!('isLater' in finding)) throw offence('passed on a false fault proof')
      // Anyone can write a proof in a format or under rules that this release lacks, so it says nothing of the chain.
      peer.isNewer = true
      return
    }
    await actOnFault(this.#parts, finding, file)
  }
}
