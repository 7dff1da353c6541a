import { randomBytes } from 'node:crypto'
import { ed25519 } from '@noble/curves/ed25519.js'
import { expect, it } from 'vitest'
import { isReceiptFor, openAddresses, sealAddresses, signReceipt } from './address-transfer.ts'

const [former, present, stranger] = [1, 2, 3].map((byte) => new Uint8Array(32).fill(byte))
const between = (secretKey, other, chainId = 'co-op-1') => ({
  chainId,
  secretKey,
  otherKey: ed25519.getPublicKey(other),
})
const addresses = [
  { seed: new Uint8Array(32).fill(7), relay: undefined },
  { seed: new Uint8Array(32).fill(8), relay: 'key@relay.example:49737' },
]
const transfer = sealAddresses(addresses, { ...between(former, present), height: 9 }, randomBytes)

it('opens for the present signer alone', () => {
  expect(openAddresses(transfer, between(present, former))).toEqual(addresses)
  expect(() => openAddresses(transfer, between(stranger, former))).toThrow('not sealed to')
})

it('is refused from another signer, for another network and at another height', () => {
  expect(() => openAddresses(transfer, between(present, stranger))).toThrow('not signed by')
  expect(() => openAddresses(transfer, between(present, former, 'other-1'))).toThrow('not signed by')
  expect(() => openAddresses({ ...transfer, height: 8 }, between(present, former))).toThrow('not signed by')
})

it("takes only the present signer's receipt, for this very transfer", () => {
  const isTaken = (receipt) => isReceiptFor(transfer, receipt, ed25519.getPublicKey(present))
  const earlier = sealAddresses(addresses, { ...between(former, present), height: 9 }, randomBytes)
  expect(isTaken(signReceipt(transfer, present))).toBe(true)
  expect(
    [signReceipt(transfer, stranger), signReceipt(earlier, present), new Uint8Array()].some(isTaken),
  ).toBe(false)
})
