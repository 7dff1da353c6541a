// One part of a saved ledger. docs/ledger-copies.md gives the layout.
import * as P from 'micro-packed'
import { hasCode } from '../../../shared/errors.ts'
import { parseJson } from '../../../shared/json.ts'
import {
  damagedCopy,
  PART_HEAD_BYTES,
  partHead,
  refuseCopy,
  splitParts,
} from '../../../shared/ledger-parts.ts'
import { HASH_BYTES, sha256 } from '../../crypto/merkle/hash.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { LightBlockJson } from '../../ledger/consensus/json.ts'
import { flawOf } from '../../ledger/consensus/verifier.ts'
import { Height, list, sameBytes, Text } from '../../ledger/fields.ts'
import { MAX_INVITE_PROVIDERS } from '../../light/invites/invite.ts'
import { type Origin, originOf } from '../../light/origin.ts'
import { providerUrl } from '../../light/providers/address.ts'

export const MAX_PART_RUNS = 4096

const Body = P.struct({
  genesis: P.bytes(P.U32BE),
  providers: list(Text, MAX_INVITE_PROVIDERS),
  head: P.string(P.U32BE),
  first: Height,
  runs: list(P.struct({ last: Height, run: P.bytes(P.U32BE) }), MAX_PART_RUNS),
  padding: P.bytes(null),
})

export interface LedgerPart {
  origin: Origin
  /** Where the network was reached when the file was saved. */
  providers: string[]
  /** The last block of the whole file. The validators that it names have signed it. */
  head: LightBlock
  /** The height at which the first run begins. */
  first: number
  runs: { last: number; run: Uint8Array }[]
}

export const lastOf = ({ runs }: Pick<LedgerPart, 'runs'>) => runs.at(-1)!.last

/** Its length is a multiple of three, so that parts can be joined in base64 too. */
export function encodePart({ origin, head, ...rest }: LedgerPart): Uint8Array {
  const fields = { ...rest, genesis: origin.bytes, head: JSON.stringify(LightBlockJson.encode(head)) }
  const body = Body.encode({ ...fields, padding: new Uint8Array() })
  const part = new Uint8Array(3 * Math.ceil((PART_HEAD_BYTES + body.length + HASH_BYTES) / 3))
  part.set(partHead(part.length, { isLast: lastOf(rest) === head.header.height }))
  part.set(body, PART_HEAD_BYTES)
  part.set(sha256(part.subarray(0, -HASH_BYTES)), part.length - HASH_BYTES)
  return part
}

function decodeBody(bytes: Uint8Array): LedgerPart {
  try {
    const { genesis, providers, head, first, runs } = Body.decode(bytes)
    return {
      origin: originOf(genesis.slice()),
      providers: providers.map(providerUrl),
      head: LightBlockJson.parse(parseJson(head)),
      first,
      runs,
    }
  } catch (cause) {
    if (!hasCode(cause, 'unreadable_genesis')) throw damagedCopy('its contents cannot be read', cause)
    throw refuseCopy(
      'newer_release',
      "This release of Sotto cannot read that network's genesis. Update Sotto.",
    )
  }
}

function decodePart(bytes: Uint8Array): LedgerPart {
  const content = bytes.subarray(0, -HASH_BYTES)
  if (!sameBytes(sha256(content), bytes.subarray(-HASH_BYTES))) throw damagedCopy('it has been altered')
  const part = decodeBody(content.subarray(PART_HEAD_BYTES))
  const { origin, head, first, runs } = part
  const isInOrder = runs.every(({ last }, i) => last > (runs[i - 1]?.last ?? first - 1))
  if (first < 1 || runs.length === 0 || !isInOrder || lastOf(part) > head.header.height)
    throw damagedCopy('its blocks are out of order')
  if (head.header.chainId !== origin.chainId || flawOf(head))
    throw damagedCopy('its last block is not signed')
  return part
}

/** The checksums catch accidents. Only executing the blocks shows that they are the network's. */
export async function readParts(bytes: Uint8Array<ArrayBuffer>): Promise<LedgerPart[]> {
  const parts: LedgerPart[] = []
  for (const blob of (await splitParts(new Blob([bytes]))).parts) {
    const part = decodePart(new Uint8Array(await blob.arrayBuffer()))
    const before = parts.at(-1)
    if (before && (part.first !== lastOf(before) + 1 || !sameBytes(part.origin.bytes, before.origin.bytes)))
      throw damagedCopy('its parts do not belong together')
    parts.push(part)
  }
  return parts
}
