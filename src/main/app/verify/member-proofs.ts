import { formatAddress } from '../../../shared/address.ts'
import { formatCount, groupAmount } from '../../../shared/amount.ts'
import { formatDateTime } from '../../../shared/time.ts'
import type { Random } from '../../crypto/random.ts'
import { readProof } from '../../ledger/consensus/proof-file.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { Lock } from '../../ledger/notes.ts'
import { checkMessage, checkRingMessage, RingMessage, SignedMessage } from '../../ledger/proofs/message.ts'
import { checkPayment, PaymentProof } from '../../ledger/proofs/payment.ts'
import { checkReserve, ReserveProof } from '../../ledger/proofs/reserve.ts'
import type { RewardsProof } from '../../ledger/proofs/rewards.ts'
import { checkState, StateProof } from '../../ledger/proofs/state.ts'
import { isoTime } from '../../wallet/formats.ts'
import { anchoredFindings, facts, type Findings, MATHEMATICS_ALONE, money, timeOf } from './report.ts'

function lockText(lock: Lock | undefined): string {
  if (!lock) return 'with no time lock'
  return `locked until ${lock.kind === 'height' ? `block ${formatCount(lock.height)}` : formatDateTime(lock.time)}`
}

export function paymentFindings(json: unknown): Findings {
  const { anchored, id, at, address, payments } = checkPayment(readProof(PaymentProof, json))
  return anchoredFindings(anchored, {
    needsHeader: false,
    proves: payments.map(
      ({ amount, currency, lock }) =>
        `A transaction in block ${formatCount(at.height)} paid ${groupAmount(money(amount, currency))} to the address below, ${lockText(lock)}.`,
    ),
    doesNotProve: [
      'Who paid: anyone who has seen this file can show it again.',
      'Whose address it is, or whether the money has been spent since.',
    ],
    facts: [
      ...facts({ Address: address, Transaction: hexOf(id), Time: isoTime(at.time) }),
      ...payments.flatMap(({ amount, currency, memo }) =>
        facts({ Amount: money(amount, currency), "The sender's memo": memo || undefined }),
      ),
    ],
  })
}

export function reserveFindings(json: unknown, random: Random): Findings {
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

export function messageFindings(json: unknown): Findings {
  const proof = readProof(SignedMessage, json)
  const address = formatAddress(checkMessage(proof))
  return {
    proves: ['The holder of the key that spends from the address below signed exactly this message.'],
    doesNotProve: ['Who that is, when they signed, or that the address holds any money.'],
    restsOn: [MATHEMATICS_ALONE],
    facts: facts({ Message: proof.message, Address: address, 'Network id': proof.chain_id }),
  }
}

export const MARK_LABEL = "Signer's mark"

export function ringFindings(json: unknown): Findings {
  const proof = readProof(RingMessage, json)
  const addresses = checkRingMessage(proof)
  const { message, topic, mark, chain_id } = proof
  return {
    proves: [
      `The holder of one of the ${addresses.length} addresses below signed exactly this message.`,
      'Any other signature by that address on this very topic bears the same mark.',
    ],
    doesNotProve: [
      'Which of them signed, or that the others agreed to be listed.',
      'That they are different people: whoever holds two of the addresses has two marks.',
    ],
    restsOn: [MATHEMATICS_ALONE],
    facts: [
      ...facts({ Message: message, Topic: topic, [MARK_LABEL]: hexOf(mark), 'Network id': chain_id }),
      ...addresses.flatMap((address) => facts({ Address: formatAddress(address) })),
    ],
  }
}

/** For a proof that `checkRewards` has passed. */
export function rewardsFindings({ policy, opening, activity_commitment }: RewardsProof): Findings {
  const reward = opening ? `The reward, ${formatCount(opening.reward)},` : 'A hidden reward'
  return {
    proves: [
      `${reward} is the inner product of a hidden activity vector and the policy below.`,
      'That same reward is from 0 to 2^64 − 1.',
    ],
    doesNotProve: [
      'That the activity took place, or that its entries are small or positive. Anyone can make such a proof for a vector of their choice, so compare the activity commitment with one that you trust.',
      'Whose activity it is, or that the reward was paid or has not been claimed before.',
    ],
    restsOn: [MATHEMATICS_ALONE],
    facts: facts({
      Reward: opening?.reward.toString(),
      'Activity commitment': hexOf(activity_commitment),
      Policy: policy.join(', '),
    }),
  }
}

export function stateFindings(json: unknown): Findings {
  const proof = readProof(StateProof, json)
  const anchored = checkState(proof)
  const holds = proof.value ? 'held the value below' : 'held nothing'
  return anchoredFindings(anchored, {
    proves: [`After block ${formatCount(anchored.header.height - 1)} the ledger ${holds} at this key.`],
    doesNotProve: ['That it is still so, or that the validators reached this state by the rules.'],
    facts: facts({ Key: hexOf(proof.key), Value: proof.value ? hexOf(proof.value) : undefined }),
  })
}
