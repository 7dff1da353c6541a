// From a draft to a transaction without proofs. This half needs only the view key.
import type { Address } from '../../../shared/address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { randomAddress } from '../../crypto/addresses.ts'
import { assetTag, commit, NATIVE_ASSET } from '../../crypto/commitment.ts'
import { encodePoint } from '../../crypto/group.ts'
import { type NetworkKeys, networkTag } from '../../crypto/keys.ts'
import { makeNote } from '../../crypto/note.ts'
import type { Random } from '../../crypto/random.ts'
import type { RingMember } from '../../crypto/ring-signature.ts'
import { randomScalar, type Scalar } from '../../crypto/scalar.ts'
import type { ReceivedNote } from '../../crypto/scan.ts'
import { sealRecord } from '../../crypto/sender-record.ts'
import { type Action, typeOf } from '../actions.ts'
import { MIN_OUTPUTS } from '../limits.ts'
import type { Lock } from '../notes.ts'
import { contextFrom, publicFlows, type Transaction, TRANSACTION_VERSION } from './transaction.ts'

export interface Spend {
  note: Pick<ReceivedNote, 'amount' | 'asset' | 'tagBlinding' | 'mask' | 'x' | 'keyImage'>
  /** The note's index in its pool. */
  index: number
  /** Sixteen notes of that pool by ascending index, the spent one among them. */
  ring: (RingMember & { index: number })[]
}

export interface Payment {
  address: Address
  amount: bigint
  memo: string
  lock?: Lock | undefined
}

export interface BundleDraft {
  spends: Spend[]
  /** Change included. They are shuffled, and padded to two with empty notes that nobody owns. */
  payments: Payment[]
}

export interface Draft {
  expiresAt: number
  fee: bigint
  action?: Action | undefined
  /** The salt of the position that the action names. */
  positionSalt?: Uint8Array | undefined
  native?: BundleDraft | undefined
  /** Its asset is that of its spends, or the one that the action issues. */
  token?: BundleDraft | undefined
}

/** What the proofs of a bundle need beyond the transaction. */
export interface BundleSecrets {
  tagBlinding: Scalar
  inputs: { spend: Spend; pseudoMask: Scalar }[]
  outputs: { address: Address; seed: Uint8Array; amount: bigint; mask: Scalar }[]
}

export interface Unproven {
  transaction: Transaction
  secrets: BundleSecrets[]
}

interface Assembly {
  chainId: string
  context: Uint8Array
  random: Random
}

function arrange(payments: Payment[], { chainId, random }: Assembly): Payment[] {
  const padding = Array.from({ length: Math.max(0, MIN_OUTPUTS - payments.length) }, () => ({
    address: randomAddress(chainId, random),
    amount: 0n,
    memo: '',
  }))
  return [...payments, ...padding]
    .map((payment) => ({ payment, rank: randomScalar(random) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .map(({ payment }) => payment)
}

function assembleBundle(
  { spends, payments }: BundleDraft,
  { asset, tagBlinding, firstPosition }: { asset: Uint8Array; tagBlinding: Scalar; firstPosition: number },
  assembly: Assembly,
) {
  const { context, random } = assembly
  const inputs = spends.map((spend) => ({ spend, pseudoMask: randomScalar(random) }))
  const outputs = arrange(payments, assembly).map(({ address, amount, memo, lock }, i) => {
    const place = { context, position: firstPosition + i }
    return {
      address,
      amount,
      lock,
      ...makeNote(address, { amount, asset, tagBlinding, memo }, place, random),
    }
  })
  const bundle = {
    inputs: inputs.map(({ spend: { note, ring }, pseudoMask }) => ({
      ring: ring.map(({ index }) => index),
      keyImage: note.keyImage,
      pseudoCommitment: encodePoint(commit(note.asset, note.amount, pseudoMask)),
    })),
    outputs: outputs.map(({ note, lock }) => ({ ...note, lock })),
  }
  return { bundle, secrets: { tagBlinding, inputs, outputs } satisfies BundleSecrets }
}

function assembleToken(
  token: BundleDraft,
  action: Action | undefined,
  firstPosition: number,
  assembly: Assembly,
) {
  const spent = token.spends[0]?.note.asset
  const asset = spent ?? publicFlows(action, 0n, assembly.context).token?.asset
  if (!asset) throw new SottoError('unproven_tag', 'A token bundle without inputs must issue a new token.')
  const tagBlinding = spent ? randomScalar(assembly.random) : 0n
  const { bundle, secrets } = assembleBundle(token, { asset, tagBlinding, firstPosition }, assembly)
  return { bundle: { tag: encodePoint(assetTag(asset, tagBlinding)), ...bundle }, secrets }
}

export function contextOfDraft({ native, action }: Pick<Draft, 'native' | 'action'>): Uint8Array {
  if (!native?.spends.length && !(action && typeOf(action).context)) {
    throw new SottoError('invalid_shape', 'This transaction has no input to pay its fee.')
  }
  return contextFrom(native?.spends[0]?.note.keyImage, action)
}

export function assemble(draft: Draft, keys: NetworkKeys, random: Random): Unproven {
  const assembly = { chainId: keys.chainId, context: contextOfDraft(draft), random }
  const coin = { asset: NATIVE_ASSET, tagBlinding: 0n, firstPosition: 0 }
  const native = draft.native && assembleBundle(draft.native, coin, assembly)
  const token =
    draft.token && assembleToken(draft.token, draft.action, native?.bundle.outputs.length ?? 0, assembly)
  const secrets = [native, token].flatMap((part) => (part ? [part.secrets] : []))
  const entries = secrets.flatMap(({ outputs }) => outputs.map(({ address, seed }) => ({ address, seed })))
  const transaction: Transaction = {
    version: TRANSACTION_VERSION,
    network: networkTag(keys.chainId),
    expiresAt: draft.expiresAt,
    fee: draft.fee,
    action: draft.action,
    native: native?.bundle,
    token: token?.bundle,
    record: entries.length > 0 ? sealRecord(keys, assembly.context, entries, random) : new Uint8Array(),
  }
  return { transaction, secrets }
}
