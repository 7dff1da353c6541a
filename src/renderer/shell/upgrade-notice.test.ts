import { expect, it } from 'vitest'
import { upgradeNotice } from './upgrade-notice.ts'

const DAY = 86_400_000
const date = new Date(3 * DAY).toISOString()
const open = { proposal: '7', version: 2, status: 'open', voters: ['a'], objectors: [], closesAt: date }
const passed = { ...open, status: 'passed', closesAt: null, effectiveAt: date }

it('asks only an operator who has yet to vote, and only for rules that this release has', () => {
  const offerTo = (operated, upgrade) =>
    upgradeNotice({ version: 1, latest: 2, upgrade }, operated, 0)?.offer.label
  expect([offerTo([], null), offerTo([], open), offerTo(['a'], open)]).toEqual([
    undefined,
    undefined,
    undefined,
  ])
  expect(offerTo(['a', 'b'], open)).toBe('Vote for the upgrade')
  expect(offerTo(['b'], { ...open, version: 3 })).toBe('Upgrade')
})

it('tells every member of a passed upgrade, and once more on the last day if this release lacks it', () => {
  const noticeOn = (day, version) =>
    upgradeNotice({ version: 1, latest: 2, upgrade: { ...passed, version } }, [], day * DAY)
  expect(noticeOn(0, 2)).toMatchObject({ tone: 'info', topic: noticeOn(2.5, 2).topic, offer: undefined })
  expect(noticeOn(0, 3)).toMatchObject({ tone: 'warn', topic: noticeOn(1.5, 3).topic })
  expect(noticeOn(2.5, 3).topic).not.toBe(noticeOn(0, 3).topic)
})

it('offers calling off from rules 2 on, until the operator has objected', () => {
  const offerUnder = (version, objectors) =>
    upgradeNotice({ version, latest: 2, upgrade: { ...passed, version: 3, objectors } }, ['a'], 0).offer
      ?.callOff
  expect([offerUnder(1, []), offerUnder(2, []), offerUnder(2, ['a'])]).toEqual([undefined, true, undefined])
})
