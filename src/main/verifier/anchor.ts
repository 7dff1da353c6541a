// An anchor ties a piece of state to a chain id with no help from outside: the id is a hash of the charter,
// the charter names the first validators, their signatures lead to a header, and its app hash fixes the state.
import { z } from 'zod'
import { isNative } from '../crypto/commitment.ts'
import type { ListHead } from '../crypto/merkle/list-tree.ts'
import type { Commit, LightBlock } from '../ledger/consensus/commit.ts'
import type { Header } from '../ledger/consensus/header.ts'
import { base64, Hash, Int64, shaped } from '../ledger/consensus/json-fields.ts'
import { SignedHeaderJson } from '../ledger/consensus/json.ts'
import { fromMilliseconds } from '../ledger/consensus/time.ts'
import { addressOf, type Signer } from '../ledger/consensus/validator-set.ts'
import { type Trusted, trustIn, verifyStep } from '../ledger/consensus/verifier.ts'
import type { Asset } from '../ledger/features/tokens/records.ts'
import { sameBytes } from '../ledger/fields.ts'
import { chainIdOf, Charter, genesisValidators } from '../ledger/genesis/genesis.ts'
import { checkCharter } from '../ledger/genesis/start.ts'
import { MAX_SET_SIZE } from '../ledger/limits.ts'
import type { State } from '../ledger/state/state.ts'
import { MAX_WITNESS_BYTES, witnessState } from '../ledger/state/witness.ts'
import { decodeEntry, type EntryBody, type EntryOf } from '../ledger/stream.ts'
import { orRefute, refute } from './proof-fields.ts'

const MAX_HEADERS = 64
const MAX_CHARTER_BYTES = 64 * 1024

const Signers = z
  .array(
    shaped<Signer>()(
      z.object({ key: Hash.refine((key) => key.length === 32), power: Int64.refine((power) => power > 0n) }),
      ({ key, power }) => ({ id: addressOf(key), consensusKey: key, power }),
      ({ consensusKey, power }) => ({ key: consensusKey, power }),
    ),
  )
  .max(MAX_SET_SIZE)

const Link = shaped<LightBlock>()(
  SignedHeaderJson.extend({ validators: Signers, next_validators: Signers }),
  ({ next_validators, ...rest }) => ({ ...rest, nextValidators: next_validators }),
  ({ nextValidators, ...rest }) => ({ ...rest, next_validators: nextValidators }),
)

export const Anchor = z.object({
  charter: base64(MAX_CHARTER_BYTES),
  /** Each follows from the one before, and the first from the charter. */
  headers: z.array(Link).min(1).max(MAX_HEADERS),
  /** Against the last header's app hash. */
  witness: base64(MAX_WITNESS_BYTES),
})
export type Anchor = z.output<typeof Anchor>

export interface Anchored {
  charter: Charter
  /** It shows the state after the block before it. */
  header: Header
  commit: Commit
  signers: number
  stream: ListHead
  state: State
}

/** What a proof, whose own signatures and witness hold, takes the ledger to have been. */
export interface AnchorClaim extends Pick<Anchored, 'header' | 'commit' | 'stream'> {
  /** The key images that it shows to be unspent. */
  unspent: Uint8Array[]
  /** False if entries of the stream alone bear it out, as they do a payment. */
  needsHeader: boolean
}

/** An old proof stays true, so no trusting period applies and no date is in the future. */
const TIMELESS = { now: 2n ** 80n, trustingPeriod: null, drift: 0n }

export function openAnchor({ charter: bytes, headers, witness }: Anchor): Anchored {
  const charter = orRefute("Its network's charter is not valid.", () => {
    const decoded = Charter.decode(bytes)
    checkCharter(decoded)
    return decoded
  })
  let trusted: Trusted = {
    chainId: chainIdOf(charter),
    height: 0,
    time: fromMilliseconds(charter.time),
    nextValidators: genesisValidators(charter),
  }
  for (const block of headers) {
    const step = verifyStep(trusted, block, TIMELESS)
    if (step.verdict === 'INVALID') refute(`A header in it is false: ${step.reason}.`)
    if (step.verdict !== 'SUCCESS') refute("A header in it does not follow from the network's founders.")
    trusted = trustIn(step.block)
  }
  const { header, commit, validators } = headers.at(-1)!
  const state = orRefute('Its part of the ledger is not what the validators signed.', () =>
    witnessState(witness, header.appHash),
  )
  const { size, root } = state.snapshot().lists.stream
  return { charter, header, commit, signers: validators.length, stream: { size, root }, state }
}

export function entryIn<Kind extends EntryBody['kind']>({ state }: Anchored, index: number, kind: Kind) {
  const missing = 'It names an entry of the ledger that it does not show.'
  const { body, ...at } = orRefute(missing, () => decodeEntry(state.item('stream', index)!))
  return body.kind === kind ? { ...(body as EntryOf<Kind>), at } : refute(missing)
}

export type Currency = Pick<Asset, 'id' | 'name' | 'ticker' | 'decimals'>

/** A token is described by one of its entries in the stream, and the coin by the charter. */
export function currencyIn(anchored: Anchored, id: Uint8Array, entry: number | null): Currency {
  const { name, ticker, decimals } = anchored.charter.parameters
  if (entry === null && isNative(id)) return { id, name, ticker, decimals }
  const asset = entry === null ? undefined : entryIn(anchored, entry, 'asset').asset
  return asset && sameBytes(asset.id, id) ? asset : refute('It does not show the token that it names.')
}
