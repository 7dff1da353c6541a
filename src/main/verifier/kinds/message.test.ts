import { expect, test } from 'vitest'
import { rootKeysOf } from '../../../../test/support/chain.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { formatAddress } from '../../../shared/address.ts'
import { deriveAddress } from '../../crypto/addresses.ts'
import { networkKeys } from '../../crypto/keys.ts'
import { checkMessage, checkRingMessage, signInRing, signMessage } from './message.ts'

const random = seededRandom('messages')
const [alice, bob, carol, outsider] = ['alice', 'bob', 'carol', 'outsider'].map((name) => {
  const { viewKey, spendKey } = rootKeysOf(name)
  const keys = networkKeys(viewKey, 'coop-1')
  return { keys, spendKey, address: deriveAddress(keys, { account: 0, index: 0 }) }
})
const refusal = (code) => expect.objectContaining({ code })

test('a message is signed for one whole address, and not with the view key alone', () => {
  const signed = signMessage('I agree', alice.address, alice, random)
  expect(checkMessage(signed)).toEqual(alice.address)
  const mixed = formatAddress({ ...bob.address, spendKey: alice.address.spendKey })
  const watching = signMessage('I agree', alice.address, { keys: alice.keys, spendKey: 1n }, random)
  for (const forged of [{ ...signed, address: mixed }, { ...signed, message: 'I agree.' }, watching]) {
    expect(() => checkMessage(forged)).toThrow(refusal('false_proof'))
  }
})

test('one address has one mark on a topic, whatever the list or the message', () => {
  const markOf = (signer, topic, members) => {
    const request = { message: String(random(4)), topic, addresses: members.map(({ address }) => address) }
    const signed = signInRing(request, signer, random)
    expect(checkRingMessage(signed)).toEqual(request.addresses)
    return signed.mark
  }
  const mark = markOf(bob, 'the new roof', [alice, bob, carol])
  expect(markOf(bob, 'the new roof', [bob, outsider])).toEqual(mark)
  expect(markOf(bob, 'the new van', [alice, bob, carol])).not.toEqual(mark)
  expect(markOf(carol, 'the new roof', [alice, bob, carol])).not.toEqual(mark)
})

test('an outsider cannot sign, and no list holds an address twice', () => {
  const request = { message: 'yes', topic: '', addresses: [alice.address, bob.address] }
  expect(() => signInRing(request, outsider, random)).toThrow(refusal('not_own_address'))
  expect(() => signInRing({ ...request, addresses: [bob.address, bob.address] }, bob, random)).toThrow(
    refusal('repeated_address'),
  )
})
