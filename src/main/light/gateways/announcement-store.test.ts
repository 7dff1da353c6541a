import { ed25519 } from '@noble/curves/ed25519.js'
import { expect, it } from 'vitest'
import { announcementOf, AUDIENCE, gatewaySecretOf } from '../../../../test/support/announcements.ts'
import { consensusSecretOf } from '../../../../test/support/chain.ts'
import { ANNOUNCEMENT_LIFETIME, MAX_ANNOUNCEMENTS, signAnnouncement } from '../../ledger/announcement.ts'
import { hexOf } from '../../ledger/fields.ts'
import { AnnouncementStore } from './announcement-store.ts'

const time = 1_800_000_000_000
const of = (name, options = {}) => announcementOf(name, [name], { time, ...options })

function newBoard(...proven) {
  const clock = { now: time }
  const keys = proven.map((name) => hexOf(of(name).key))
  const isProven = (key) => keys.includes(key)
  const board = new AnnouncementStore({ audience: AUDIENCE, now: () => clock.now, isProven })
  return { board, clock, names: () => board.list().map(({ addresses }) => addresses[0]) }
}

const flood = Array.from({ length: MAX_ANNOUNCEMENTS + 6 }, (_, i) => of(`stranger${i}`))

it("keeps each gateway's newest, and loses nothing to an older or a forged one", () => {
  const { board } = newBoard()
  const newer = of('mill', { time: time + 1 })
  board.offer(of('mill').bytes, 'a')
  board.offer(newer.bytes, 'a')
  const forged = of('mill', { time: time + 2 }).bytes
  forged[forged.length - 2] ^= 1
  expect(() => board.offer(of('mill').bytes, 'b')).toThrow('has been replaced by a newer one')
  expect(() => board.offer(forged, 'b')).toThrow('is not signed by the key that it names')
  expect(board.list()).toEqual([newer])
})

it('gives each founder one place, whichever gateway they sign for', () => {
  const { board, names } = newBoard()
  board.offer(of('old', { by: 'founder' }).bytes, 'a')
  board.offer(of('new', { by: 'founder', time: time + 1 }).bytes, 'a')
  expect(names()).toEqual(['new'])
})

it('forgets what has expired, and what it took while the clock ran ahead', () => {
  const { board, clock, names } = newBoard()
  board.offer(of('mill').bytes, 'a')
  clock.now += ANNOUNCEMENT_LIFETIME
  board.offer(of('dairy', { time: clock.now }).bytes, 'a')
  expect(names()).toEqual(['dairy'])
  clock.now = time
  board.offer(of('dairy').bytes, 'a')
  expect(board.list()).toEqual([of('dairy')])
})

it('makes one who floods it push out only their own', () => {
  const { board, names } = newBoard()
  board.offer(of('mill').bytes, 'member')
  for (const { bytes } of flood) board.offer(bytes, 'stranger')
  expect(names()).toHaveLength(MAX_ANNOUNCEMENTS)
  expect(names()[0]).toBe('mill')
})

it('keeps founders and proven gateways in front of a flood from many addresses', () => {
  const { board, names } = newBoard('mill')
  board.offer(of('mill').bytes, 'member')
  board.offer(of('office', { by: 'founder' }).bytes, 'member')
  for (const { bytes } of flood) board.offer(bytes, {})
  expect(names()).toHaveLength(MAX_ANNOUNCEMENTS)
  expect(names().slice(0, 2)).toEqual(['office', 'mill'])
})

it("ranks a successor's gateway with a founder's only while its key is the signer's", () => {
  const successor = consensusSecretOf('dana')
  const said = { chainId: AUDIENCE.chainId, addresses: ['dana'], time }
  const { bytes } = signAnnouncement(said, { gateway: gatewaySecretOf('dana'), successor })
  const known = { signer: AUDIENCE.founders[0] }
  const audience = { ...AUDIENCE, signer: () => known.signer }
  const store = new AnnouncementStore({ audience, now: () => time, isProven: () => false })
  expect(store.isEndorsed(store.offer(bytes, 'a'))).toBe(false)
  known.signer = ed25519.getPublicKey(successor)
  expect(store.list().map((held) => store.isEndorsed(held))).toEqual([true])
  const forged = signAnnouncement(
    { ...said, time: time + 1 },
    { gateway: gatewaySecretOf('dana'), successor },
  ).bytes
  forged[forged.length - 1] ^= 1
  expect(() => store.offer(forged, 'a')).toThrow('no founder has signed it')
})
