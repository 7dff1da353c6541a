import { bytesToHex } from '@noble/hashes/utils.js'
import { LRUCache } from 'lru-cache'
import { z } from 'zod'
import type { LightBlock, SignedHeader } from '../../ledger/consensus/commit.ts'
import { MAX_SIGNERS } from '../../ledger/consensus/json.ts'
import { hashSigners, type Signer, sortSigners } from '../../ledger/consensus/validator-set.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { FAULT_CHUNK_BYTES, GATEWAY_PROTOCOL, ROUTES } from '../../ledger/gateway-protocol.ts'
import { Connection } from './connection.ts'
import { laterFormat, offence, ProviderError, quoted } from './provider-error.ts'

const SIGNERS_PER_PAGE = 100
/** Of a later protocol's greeting, nothing but its version is known. */
const Greeting = z.union([z.object({ protocol: z.int().gt(GATEWAY_PROTOCOL) }), ROUTES.hello.result])

export interface NetworkId {
  chainId: string
  genesisHash: Uint8Array
}

/** A connection, with the questions that take more than one request. */
export class Gateway extends Connection {
  readonly #sets = new LRUCache<string, Signer[]>({ max: 16 })

  async greet({ chainId, genesisHash }: NetworkId): Promise<void> {
    const hello = await this.askFor(Greeting, 'hello', {})
    const speech = `speaks version ${hello.protocol} of the protocol`
    if (!('chain_id' in hello)) throw laterFormat(speech)
    if (hello.protocol !== GATEWAY_PROTOCOL)
      throw new ProviderError('down', `${speech}, not ${GATEWAY_PROTOCOL}`)
    if (hello.chain_id !== chainId || !sameBytes(hello.genesis_hash, genesisHash)) {
      throw new ProviderError('down', `serves another network, which it calls ${quoted(hello.chain_id)}`)
    }
  }

  /** The newest, if no height is given. */
  async signedHeader(height?: number): Promise<SignedHeader> {
    const { signed_header: signed } = await this.ask('commit', { height })
    if (height !== undefined && signed.header.height !== height) {
      throw offence(`gave header ${signed.header.height} when asked for header ${height}`)
    }
    return signed
  }

  async withValidators(signed: SignedHeader): Promise<LightBlock> {
    const { height, validatorsHash, nextValidatorsHash } = signed.header
    const validators = await this.#signers(height, validatorsHash)
    return { ...signed, validators, nextValidators: await this.#signers(height + 1, nextValidatorsHash) }
  }

  async lightBlock(height?: number): Promise<LightBlock> {
    return this.withValidators(await this.signedHeader(height))
  }

  /** Sends a file in chunks. Says whether the gateway kept it. */
  async upload(route: 'submit_fault_proof' | 'submit_blocks', file: Uint8Array): Promise<boolean> {
    let reply = { kept: false }
    for (let offset = 0; offset < file.length; offset += FAULT_CHUNK_BYTES) {
      const chunk = file.subarray(offset, offset + FAULT_CHUNK_BYTES)
      reply = await this.ask(route, { size: file.length, offset, chunk })
    }
    return reply.kept
  }

  async #signers(height: number, hash: Uint8Array): Promise<Signer[]> {
    const known = this.#sets.get(bytesToHex(hash))
    if (known) return known
    const listed: Signer[] = []
    for (let page = 1; listed.length < MAX_SIGNERS; page++) {
      const { validators, total } = await this.ask('validators', { height, page, per_page: SIGNERS_PER_PAGE })
      listed.push(...validators)
      if (listed.length >= total || validators.length < SIGNERS_PER_PAGE) break
    }
    const signers = sortSigners(listed)
    if (listed.length > MAX_SIGNERS || !sameBytes(hashSigners(signers), hash)) {
      throw offence(`gave validators for block ${height} that its own header does not name`)
    }
    this.#sets.set(bytesToHex(hash), signers)
    return signers
  }
}
