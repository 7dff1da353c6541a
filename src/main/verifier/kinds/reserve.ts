// For each note, a ring signature of one member shows that the prover can spend it and gives its key image,
// which the anchor shows to be unspent. A range proof on the notes' sum less the amount hides how much more
// they hold.
import { z } from 'zod'
import { formatCount, groupAmount } from '../../../shared/amount.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { proveAmounts, verifyAmounts } from '../../crypto/amount-proof.ts'
import { commit, valueBase } from '../../crypto/commitment.ts'
import { decodePoints, encodePoint, subtract, sum } from '../../crypto/group.ts'
import type { Random } from '../../crypto/random.ts'
import { signRing, verifyRing } from '../../crypto/ring-signature.ts'
import { reduce, type Scalar } from '../../crypto/scalar.ts'
import type { ReceivedNote } from '../../crypto/scan.ts'
import { startTranscript } from '../../crypto/transcript.ts'
import { hashHeader } from '../../ledger/consensus/header.ts'
import { Hash, hex } from '../../ledger/consensus/json-fields.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { hexOf } from '../../ledger/fields.ts'
import { isUnlocked } from '../../ledger/notes.ts'
import { slots } from '../../ledger/records.ts'
import { notesOf } from '../../ledger/transaction/transaction.ts'
import { Anchor, type Anchored, currencyIn, entryIn, openAnchor } from '../anchor.ts'
import { heading, Index, orRefute, refute, signedText, Units } from '../proof-fields.ts'
import { readProof } from '../proof-file.ts'
import { checkedAlone } from '../proof-kind.ts'
import { anchoredFindings, facts, type Findings, money, timeOf } from '../report.ts'

export const MAX_RESERVE_NOTES = 64

export const ReserveProof = z.object({
  ...heading('reserve-proof'),
  amount: Units,
  asset: Hash,
  asset_entry: Index.nullable(),
  challenge: signedText(500),
  notes: z
    .array(z.object({ entry: Index, position: Index, key_image: Hash, signature: hex(96) }))
    .min(1)
    .max(MAX_RESERVE_NOTES),
  range_proof: hex(1024),
  anchor: Anchor,
})
export type ReserveProof = z.output<typeof ReserveProof>

type Place = { entry: number; position: number }
type Claim = Pick<ReserveProof, 'amount' | 'asset' | 'asset_entry' | 'challenge' | 'anchor'>

function statementOf(anchored: Anchored, { amount, asset, challenge }: Claim, places: Place[]) {
  const { header } = anchored
  const transcript = startTranscript('reserve', header.chainId).append('header', hashHeader(header))
  transcript.append('challenge', challenge).append('asset', asset).appendInteger('amount', amount)
  const notes = places.map(({ entry, position }) => {
    transcript.appendInteger('entry', entry).appendInteger('position', position)
    const { transaction } = entryIn(anchored, entry, 'transaction')
    return notesOf(transaction)[position] ?? refute('It names a note that is not there.')
  })
  const commitments =
    decodePoints(notes.map(({ commitment }) => commitment)) ?? refute('It names an invalid note.')
  const surplus = encodePoint(subtract(sum(commitments), commit(asset, amount, 0n)))
  return {
    transcript,
    notes,
    range: { transcript, commitments: [surplus], tag: encodePoint(valueBase(asset)) },
  }
}

export interface ReserveRequest extends Claim {
  notes: (Place & Pick<ReceivedNote, 'amount' | 'mask' | 'x' | 'keyImage'>)[]
  spendKey: Scalar
}

export function proveReserve(
  { notes: held, spendKey, ...claim }: ReserveRequest,
  random: Random,
): ReserveProof {
  const { transcript, notes, range } = statementOf(openAnchor(claim.anchor), claim, held)
  const surplus = {
    amount: held.reduce((total, note) => total + note.amount, -claim.amount),
    mask: reduce(held.reduce((total, note) => total + note.mask, 0n)),
  }
  return {
    kind: 'reserve-proof',
    version: 1,
    ...claim,
    notes: held.map(({ entry, position, x, keyImage }, i) => {
      const ring = { members: [notes[i]!], keyImage }
      const signature = signRing(transcript, ring, { index: 0, x, y: spendKey }, random)
      return { entry, position, key_image: keyImage, signature }
    }),
    range_proof: proveAmounts(range, [surplus], 0n, random),
  }
}

export function checkReserve(proof: ReserveProof, random: Random) {
  const anchored = openAnchor(proof.anchor)
  const { header, state } = anchored
  const currency = currencyIn(anchored, proof.asset, proof.asset_entry)
  const { transcript, notes, range } = statementOf(anchored, proof, proof.notes)
  const keyImages = proof.notes.map(({ key_image }) => key_image)
  if (new Set(keyImages.map(hexOf)).size < keyImages.length) refute('It counts a note twice.')
  proof.notes.forEach(({ key_image: keyImage, signature }, i) => {
    const note = notes[i]!
    if (!verifyRing(transcript, { members: [note], keyImage }, signature)) {
      refute('A note in it is not signed by its owner for this amount and challenge.')
    }
    const spentAt = orRefute('It does not show that its notes are unspent.', () =>
      state.get(slots.keyImage(keyImage).key),
    )
    if (spentAt) refute('A note in it was already spent.')
    if (!isUnlocked(note.lock, { height: header.height, time: toMilliseconds(header.time) })) {
      refute('A note in it was still locked.')
    }
  })
  if (!verifyAmounts([{ ...range, proof: proof.range_proof }], random)[0]) {
    refute('It does not show that its notes hold this much.')
  }
  return { anchored, currency, keyImages }
}

function reserveFindings(json: unknown, random: Random): Findings {
  const proof = readProof(ReserveProof, json)
  const { anchored, currency, keyImages } = checkReserve(proof, random)
  const { header } = anchored
  const amount = money(proof.amount, currency)
  return anchoredFindings(anchored, {
    unspent: keyImages,
    proves: [
      `Whoever answered the challenge below could spend at least ${groupAmount(amount)} after block ${formatCount(header.height - 1)}, on ${formatDateTime(timeOf(header))}.`,
    ],
    doesNotProve: [
      'That the money is still there, or that it was not borrowed or owed.',
      'That the person who gave you this file made it, unless the challenge is your own and names them.',
    ],
    facts: [
      ...facts({ 'At least': amount, Challenge: proof.challenge }),
      ...keyImages.flatMap((image) => facts({ 'Key image': hexOf(image) })),
    ],
  })
}

export const reserveKind = checkedAlone('reserve-proof', reserveFindings)
