import { SottoError } from '../../../shared/errors.ts'
import type { Client } from './client.ts'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'

interface Upload {
  size: number
  received: number
  chunks: Uint8Array[]
  deadline: number
}

/** Gathers files that arrive in chunks, a few at a time, so that strangers cannot fill the memory. */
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
    if (offset === 0) this.#begin(client, size)
    const upload = this.#open.get(client)
    if (
      upload?.size !== size ||
      upload.received !== offset ||
      offset + chunk.length > size ||
      chunk.length === 0
    ) {
      this.#open.delete(client)
      throw new SottoError(
        'invalid_params',
        'The chunks of a proof come in order. Start again from offset 0.',
      )
    }
    upload.chunks.push(chunk)
    if ((upload.received += chunk.length) < size) return false
    this.#open.delete(client)
    client.allowance.charge(LIMITS.unitsPerSecond)
    this.#checking++
    return check(Buffer.concat(upload.chunks)).finally(() => this.#checking--)
  }

  #begin(client: Client, size: number): void {
    for (const [other, { deadline }] of this.#open) {
      if (other === client || other.isGone || deadline < this.#now()) this.#open.delete(other)
    }
    if (this.#open.size + this.#checking >= LIMITS.uploads) {
      throw new SottoError('busy', 'Other proofs are being uploaded. Try again soon.')
    }
    this.#open.set(client, { size, received: 0, chunks: [], deadline: this.#now() + LIMITS.uploadMs })
  }
}
