import { expect, test } from 'vitest'
import { isSamePerson } from './names.ts'

test.each(['mill café', 'Cafe, Mill', 'M. Café', 'Mill', 'The Mill Café Ltd'])(
  '%s may be Mill Café',
  (name) => {
    expect([isSamePerson(name, 'Mill Café'), isSamePerson('Mill Café', name)]).toEqual([true, true])
  },
)

test('a vowel sign is no accent', () => expect(isSamePerson('मिल', 'माल')).toBe(false))

test.each(['Mill Dairy', 'Q. Café', 'Harbour', 'M. C.', '-'])('%s is not Mill Café', (name) => {
  expect([isSamePerson(name, 'Mill Café'), isSamePerson('Mill Café', name)]).toEqual([false, false])
})
