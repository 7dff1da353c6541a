// What travels between a watch-only wallet and an offline one. Both hold the view key, which seals it, so the
// stick that carries it learns only the network.
import { base64 } from '@scure/base'
import * as P from 'micro-packed'
import { z } from 'zod'
import { SottoError } from '../../../shared/errors.ts'
import { parseJson } from '../../../shared/json.ts'
import { hash } from '../../crypto/hash.ts'
import type { ViewKey } from '../../crypto/keys.ts'
import type { Random } from '../../crypto/random.ts'
import { NONCE_BYTES, open, seal } from '../../crypto/sodium.ts'
import { list, Text } from '../../ledger/fields.ts'
import type { StoredKey } from '../keys/key-entries.ts'
import { Order } from '../send/order.ts'

export const MAX_OFFLINE_STEPS = 64
const MAX_FILE_BYTES = 16 * 2 ** 20

const Label = P.struct({ id: Text, name: Text, ticker: Text, decimals: P.U8 })

const CONTENTS = {
  plan: P.struct({ coin: Label, asset: Label, orders: list(Order, MAX_OFFLINE_STEPS) }),
  signed: P.struct({ transactions: list(P.bytes(P.U32BE), MAX_OFFLINE_STEPS) }),
}
type Kind = keyof typeof CONTENTS
export type Contents<Of extends Kind> = P.UnwrapCoder<(typeof CONTENTS)[Of]>

const Envelope = z.object({
  kind: z.enum(['sotto-plan', 'sotto-signed']),
  version: z.int(),
  network: z.string().max(100),
  sealed: z.base64(),
})
const VERSION = 1
const MISTAKES = {
  plan: 'This file is signed already. Broadcast it from the watch-only wallet.',
  signed: 'This plan is not signed yet. Sign it with the offline wallet first.',
}

const keyFor = (viewKey: ViewKey, kind: Kind, network: string) => hash('offlineFile', viewKey, kind, network)
const codecOf = <Of extends Kind>(kind: Of) => CONTENTS[kind] as unknown as P.CoderType<Contents<Of>>
const refuse = (message: string) => new SottoError('invalid_file', message, { field: 'file' })

export function writeOfflineFile<Of extends Kind>(
  kind: Of,
  contents: Contents<Of>,
  { viewKey, network, random }: { viewKey: ViewKey; network: string; random: Random },
): string {
  const nonce = random(NONCE_BYTES)
  const sealed = P.utils.concatBytes(
    nonce,
    seal(keyFor(viewKey, kind, network), nonce, codecOf(kind).encode(contents)),
  )
  return `${JSON.stringify({ kind: `sotto-${kind}`, version: VERSION, network, sealed: base64.encode(sealed) }, null, 2)}\n`
}

function envelopeOf(bytes: Uint8Array): z.output<typeof Envelope> {
  try {
    if (bytes.length <= MAX_FILE_BYTES) return Envelope.parse(parseJson(new TextDecoder().decode(bytes)))
  } catch {
    // Refused below, whatever the reason.
  }
  throw refuse(
    'This is neither a plan nor a signed payment of Sotto. Choose the file that the other wallet saved.',
  )
}

export function readOfflineFile<Of extends Kind>(kind: Of, bytes: Uint8Array, keys: StoredKey[]) {
  const { network, ...envelope } = envelopeOf(bytes)
  if (envelope.version !== VERSION)
    throw refuse('Another release of Sotto wrote this file. Use the same on both computers.')
  if (envelope.kind !== `sotto-${kind}`) throw refuse(MISTAKES[kind])
  const sealed = Buffer.from(envelope.sealed, 'base64')
  for (const key of sealed.length > NONCE_BYTES ? keys : []) {
    const plain = open(
      keyFor(key.viewKey, kind, network),
      sealed.subarray(0, NONCE_BYTES),
      sealed.subarray(NONCE_BYTES),
    )
    if (!plain) continue
    try {
      return { key, network, contents: codecOf(kind).decode(plain) }
    } catch {
      break
    }
  }
  throw refuse('This file was made for another wallet, or is damaged. Export it again.')
}
