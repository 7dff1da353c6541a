import { expect, it } from 'vitest'
import { announcementOf, AUDIENCE } from '../../../test/support/announcements.ts'
import {
  ANNOUNCEMENT_DRIFT,
  ANNOUNCEMENT_LIFETIME,
  checkAnnouncement,
  decodeAnnouncement,
  MAX_ANNOUNCED_ADDRESSES,
  MAX_ANNOUNCEMENT_BYTES,
} from './announcement.ts'

const time = 1_800_000_000_000
const made = (options = {}) => announcementOf('mill', ['wss://mill.example'], { time, ...options })

function verdict(announcement, now = time) {
  try {
    checkAnnouncement(announcement, AUDIENCE, now)
    return 'sound'
  } catch (error) {
    return error.code
  }
}

it('reads back what was signed, and the longest fits its limit', () => {
  const addresses = Array(MAX_ANNOUNCED_ADDRESSES).fill('w'.repeat(255))
  const longest = announcementOf('mill', addresses, { by: 'founder', chainId: 'c'.repeat(50) })
  expect(decodeAnnouncement(longest.bytes)).toEqual(longest)
  expect(longest.bytes.length).toBeLessThanOrEqual(MAX_ANNOUNCEMENT_BYTES)
})

it('holds from a little before its date until its expiry', () => {
  const moments = [
    -ANNOUNCEMENT_DRIFT - 1,
    -ANNOUNCEMENT_DRIFT,
    ANNOUNCEMENT_LIFETIME - 1,
    ANNOUNCEMENT_LIFETIME,
  ]
  expect(moments.map((after) => verdict(made(), time + after))).toEqual([
    'future_announcement',
    'sound',
    'sound',
    'stale_announcement',
  ])
})

it("refuses another network's, and one that would hold for longer than a week", () => {
  expect(verdict(made({ chainId: 'club-2' }))).toBe('foreign_announcement')
  expect(verdict({ ...made(), expiry: time + ANNOUNCEMENT_LIFETIME + 1 })).toBe('invalid_announcement')
})

it('refuses a change to any of its terms', () => {
  const changes = [
    { addresses: ['wss://thief.example'] },
    { time: time + 1 },
    { expiry: time + 1 },
    { key: announcementOf('thief', []).key },
  ]
  for (const change of changes) expect(verdict({ ...made(), ...change })).toBe('forged_announcement')
})

it("counts as a founder's only with that founder's signature on these very terms", () => {
  const founders = made({ by: 'founder' })
  const { endorsement } = announcementOf('dairy', [], { by: 'founder', time })
  expect(verdict(founders)).toBe('sound')
  expect(verdict(made({ by: 'thief' }))).toBe('forged_announcement')
  expect(verdict({ ...founders, endorsement })).toBe('forged_announcement')
  expect(verdict({ ...founders, endorsement: undefined })).toBe('forged_announcement')
})

it('tells a malformed one from one of a later release', () => {
  const { bytes } = made()
  for (const broken of [new Uint8Array(), bytes.subarray(0, -1), Uint8Array.of(...bytes, 0)]) {
    expect(() => decodeAnnouncement(broken)).toThrow('This announcement is malformed.')
  }
  expect(() => decodeAnnouncement(Uint8Array.of(3, 0))).toThrow('needs a newer release')
})
