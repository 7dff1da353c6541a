import { SottoError } from '../../../shared/errors.ts'
import { FAULT_CHUNK_BYTES } from '../../ledger/gateway-protocol.ts'
import type { Client } from './client.ts'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'

interface Upload {
  size: number
  received: number
  chunks: Uint8Array[]
  deadline: number
}

/**
 * Gathers files that arrive in chunks. They share a budget of memory and not a number of places, which a
 * stranger could hold without sending anything.
 */
export class Uploads {
  readonly #open = new Map<Client, Upload>()
  readonly #now: () => number
  #checking = 0

  constructor(now: () => number) {
    this.#now = now
  }

  /** False until the last chunk, and then what `check` says of the file. */
  async receive(
    client: Client,
    { size, offset, chunk }: { size: number; offset: number; chunk: Uint8Array },
    check: (file: Uint8Array) => Promise<boolean>,
  ): Promise<boolean> {
    this.#dropAbandoned()
    if (offset === 0)
      this.#open.set(client, { size, received: 0, chunks: [], deadline: this.#now() + LIMITS.uploadMs })
    const upload = this.#open.get(client)
    const isNext = upload?.size === size && upload.received === offset
    if (!isNext || chunk.length !== Math.min(FAULT_CHUNK_BYTES, size - offset)) {
      this.#open.delete(client)
      throw new SottoError(
        'invalid_params',
        'The chunks of a proof come whole, in order and in time. Start again from offset 0.',
      )
    }
    if (offset + chunk.length < size) {
      upload.chunks.push(chunk)
      upload.received += chunk.length
      this.#makeRoom()
      return false
    }
    // The upload is kept, so that only its last chunk has to come again.
    if (this.#checking >= LIMITS.uploadChecks)
      throw new SottoError('busy', 'Other proofs are being checked. Try again soon.')
    this.#open.delete(client)
    client.allowance.charge(LIMITS.unitsPerSecond)
    this.#checking++
    return check(Buffer.concat([...upload.chunks, chunk])).finally(() => this.#checking--)
  }

  #dropAbandoned(): void {
    const now = this.#now()
    for (const [client, { deadline }] of this.#open) {
      if (client.isGone || deadline < now) this.#open.delete(client)
    }
  }

  /** Past the budget, the address that holds the most loses its uploads. */
  #makeRoom(): void {
    const bytesOf = (uploads: [Client, Upload][]) =>
      uploads.reduce((sum, [, { received }]) => sum + received, 0)
    if (bytesOf([...this.#open]) <= LIMITS.uploadBytes) return
    const byAddress = [...Map.groupBy(this.#open, ([client]) => client.allowance).values()]
    const [greediest] = byAddress.sort((a, b) => bytesOf(b) - bytesOf(a))
    for (const [client] of greediest!) this.#open.delete(client)
  }
}
