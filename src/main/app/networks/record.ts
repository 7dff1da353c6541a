import { existsSync, readFileSync } from 'node:fs'
import { z } from 'zod'
import { SottoError } from '../../../shared/errors.ts'
import { parseJson } from '../../../shared/json.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { Random } from '../../crypto/random.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import { replaceFile } from '../replace-file.ts'

const Port = z.int().min(1).max(65535).nullable().default(null)

/** What this home has chosen about one network. Fields of a later release are kept. */
const NetworkRecord = z.looseObject({
  fullNode: z.boolean().default(false),
  shared: z.boolean().default(false),
  /** Shared on the DHT too, and the values of `dht.relay` by which it has entered it, newest first; null is the bootstrap nodes. */
  anywhere: z.boolean().default(false),
  dhtEntries: z.array(z.string().nullable()).default([]),
  /** The former signers' addresses on the DHT at which it answers too: each key's seed, and its `dht.relay`. */
  inherited: z.array(z.object({ seed: z.hex().length(64), relay: z.string().nullable() })).default([]),
  /** The last block that this computer signed, once its address on the DHT has gone to the next signer. */
  addressLeftAt: z.int().nullable().default(null),
  /** The node's keys follow from a spend key and this salt, which a validator with this operator's key publishes. */
  keyOrigin: z.object({ salt: z.hex(), operator: z.hex() }).nullable().default(null),
  demo: z.boolean().default(false),
  /** Remembered, because invites and peers carry them. */
  port: Port,
  cometPort: Port,
  /** A founding validator whose request named an address beyond this computer. */
  cometIsPublic: z.boolean().default(false),
})
export type NetworkRecord = z.output<typeof NetworkRecord>

const Seed = z
  .hex()
  .length(64)
  .transform((hex): Uint8Array => new Uint8Array(Buffer.from(hex, 'hex')))
const Keys = z.object({ consensus: Seed, peer: Seed })

function readJson<Schema extends z.ZodType>(path: string, schema: Schema): z.output<Schema> {
  const text = readFileSync(path, 'utf8')
  try {
    return schema.parse(parseJson(text))
  } catch (cause) {
    throw new SottoError('network_damaged', `${path} is damaged. Restore it from a backup.`, { cause })
  }
}

export const readRecord = (path: string) => readJson(path, NetworkRecord)

export function writeRecord(path: string, record: Partial<NetworkRecord>): NetworkRecord {
  const whole = NetworkRecord.parse(record)
  replaceFile(path, `${JSON.stringify(whole, null, 2)}\n`)
  return whole
}

export const newKeys = (random: Random): NodeKeys => ({ consensus: random(32), peer: random(32) })
export const readKeys = (path: string): NodeKeys | undefined =>
  existsSync(path) ? readJson(path, Keys) : undefined

/** In the clear, as CometBFT keeps them: a node signs blocks while nobody is there to type a password. */
export function writeKeys(path: string, keys: NodeKeys): NodeKeys {
  replaceFile(path, JSON.stringify({ consensus: hexOf(keys.consensus), peer: hexOf(keys.peer) }))
  return keys
}
