import { z } from 'zod'
import { type Address, addressToBytes, formatAddress } from '../../../shared/address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { addressSecret, locateAddress } from '../../crypto/addresses.ts'
import type { Random } from '../../crypto/random.ts'
import { keyImage, ringSignatureBytes, signRing, verifyRing } from '../../crypto/ring-signature.ts'
import { OWNER_SIGNATURE_BYTES, signAsOwner, verifyOwner } from '../../crypto/schnorr.ts'
import { startTranscript } from '../../crypto/transcript.ts'
import { Hash, hex } from '../../ledger/consensus/json-fields.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { Signer } from '../../ledger/transaction/prover.ts'
import { addressIn, AddressText, ChainId, heading, refute, signedText } from '../proof-fields.ts'
import { readProof } from '../proof-file.ts'
import { checkedAlone, type ProofKind } from '../proof-kind.ts'
import { facts, type Findings, MATHEMATICS_ALONE, type Report } from '../report.ts'

const MAX_RING_ADDRESSES = 256
const Message = signedText(10_000)

export const SignedMessage = z.object({
  ...heading('signed-message'),
  chain_id: ChainId,
  address: AddressText,
  message: Message,
  signature: hex(OWNER_SIGNATURE_BYTES),
})
export type SignedMessage = z.output<typeof SignedMessage>

export const RingMessage = z.object({
  ...heading('ring-signature'),
  chain_id: ChainId,
  topic: signedText(500),
  message: Message,
  addresses: z.array(AddressText).min(2).max(MAX_RING_ADDRESSES),
  /** The same whenever one address signs on one topic. */
  mark: Hash,
  signature: hex(ringSignatureBytes(MAX_RING_ADDRESSES, 0)),
})
export type RingMessage = z.output<typeof RingMessage>

function transcriptOf(
  label: 'message' | 'addressRing',
  chainId: string,
  addresses: Address[],
  message: string,
) {
  const transcript = startTranscript(label, chainId).append('message', message)
  for (const address of addresses) transcript.append('address', addressToBytes(address))
  return transcript
}

export function signMessage(
  message: string,
  address: Address,
  { keys, spendKey }: Signer,
  random: Random,
): SignedMessage {
  const secret = { x: addressSecret(keys, address.diversifier), y: spendKey }
  const signature = signAsOwner(transcriptOf('message', keys.chainId, [address], message), secret, random)
  const signed = { chain_id: keys.chainId, address: formatAddress(address), message, signature }
  return { kind: 'signed-message', version: 1, ...signed }
}

export function checkMessage({ chain_id, address: text, message, signature }: SignedMessage): Address {
  const address = addressIn(text, chain_id)
  if (!verifyOwner(transcriptOf('message', chain_id, [address], message), address.spendKey, signature)) {
    refute('This message was not signed for this address, or it was changed afterwards.')
  }
  return address
}

const hasRepeats = (addresses: Address[]) =>
  new Set(addresses.map(({ spendKey }) => hexOf(spendKey))).size < addresses.length

const membersOf = (addresses: Address[]) => addresses.map(({ spendKey }) => ({ key: spendKey }))

export interface RingRequest {
  message: string
  topic: string
  addresses: Address[]
}

/** Signs with the first address of the list that the keys own. The list keeps its order. */
export function signInRing(request: RingRequest, { keys, spendKey }: Signer, random: Random): RingMessage {
  const { message, topic, addresses } = request
  const refuse = (code: string, reason: string) => new SottoError(code, reason, { field: 'addresses' })
  if (hasRepeats(addresses)) throw refuse('repeated_address', 'An address is in the list twice. Remove one.')
  const index = addresses.findIndex((address) => locateAddress(keys, address))
  const own = addresses[index]
  if (!own) throw refuse('not_own_address', "None of these addresses is this wallet's. Add one of your own.")
  const x = addressSecret(keys, own.diversifier)
  const mark = keyImage(x, own.spendKey, topic)
  const signature = signRing(
    transcriptOf('addressRing', keys.chainId, addresses, message),
    { members: membersOf(addresses), keyImage: mark, topic },
    { index, x, y: spendKey },
    random,
  )
  const signed = {
    chain_id: keys.chainId,
    topic,
    message,
    addresses: addresses.map(formatAddress),
    mark,
    signature,
  }
  return { kind: 'ring-signature', version: 1, ...signed }
}

export function checkRingMessage({
  chain_id,
  topic,
  message,
  mark,
  signature,
  ...rest
}: RingMessage): Address[] {
  const addresses = rest.addresses.map((text) => addressIn(text, chain_id))
  if (hasRepeats(addresses)) refute('Its list holds the same key twice.')
  const statement = { members: membersOf(addresses), keyImage: mark, topic }
  if (!verifyRing(transcriptOf('addressRing', chain_id, addresses, message), statement, signature)) {
    refute('This message was not signed by one of these addresses, or it was changed afterwards.')
  }
  return addresses
}

function messageFindings(json: unknown): Findings {
  const proof = readProof(SignedMessage, json)
  const address = formatAddress(checkMessage(proof))
  return {
    proves: ['The holder of the key that spends from the address below signed exactly this message.'],
    doesNotProve: ['Who that is, when they signed, or that the address holds any money.'],
    restsOn: [MATHEMATICS_ALONE],
    facts: facts({ Message: proof.message, Address: address, 'Network id': proof.chain_id }),
  }
}

export const signedMessageKind = checkedAlone('signed-message', messageFindings)

const MARK_LABEL = "Signer's mark"

function ringFindings(json: unknown): Findings {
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

/** Says of each ring signature which others of these files its signer made. */
function linkSigners(reports: Report[]): void {
  const marks = reports.map(({ facts }) => facts.find(({ label }) => label === MARK_LABEL)?.value)
  marks.forEach((mark, i) => {
    const others = marks.flatMap((other, j) => (mark && other === mark && j !== i ? [j + 1] : []))
    if (others.length > 0)
      reports[i]!.proves.push(`The same address signed file ${others.join(' and file ')}.`)
  })
}

export const ringSignatureKind: ProofKind = {
  ...checkedAlone('ring-signature', ringFindings),
  relate: linkSigners,
}
