import * as fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { FIRST_ISSUE, itemsOfJsonList, parseJson } from './json.ts'

const inner = (value) => (typeof value === 'object' && value !== null ? Object.values(value) : undefined)
const depthOf = (value) => (inner(value) ? 1 + Math.max(0, ...inner(value).map(depthOf)) : 0)
const valuesOf = (value) =>
  inner(value)?.reduce((sum, item) => sum + valuesOf(item), Math.max(1, inner(value).length)) ?? 0
const refusal = (code) => expect.objectContaining({ name: 'JsonError', code })

const awkward = fc.string({ unit: fc.constantFrom(...'"\\[]{},: a') })
const anyJson = fc.jsonValue({ stringUnit: fc.constantFrom(...'"\\[]{},: aé\n') })

describe('parseJson', () => {
  it('reads any JSON at its limits, and refuses it one below them', async () => {
    await fc.assert(
      fc.property(fc.array(anyJson), fc.constantFrom(0, 2), (value, indent) => {
        const text = JSON.stringify(value, null, indent)
        const [depth, values] = [depthOf(value), valuesOf(value)]
        expect(parseJson(text, { depth, values })).toEqual(JSON.parse(text))
        expect(() => parseJson(text, { depth: depth - 1, values })).toThrow(refusal('too_deep'))
        expect(() => parseJson(text, { depth, values: values - 1 })).toThrow(refusal('too_large'))
      }),
    )
  })

  it.each([
    ['too_large', `[${'{},'.repeat(30_000)}{}]`],
    ['too_large', `{"a":"\\\\","b":[${'0,'.repeat(50_000)}0]}`],
    ['too_large', `{"${'k'.repeat(1025)}" : 1}`],
    ['too_deep', '{"a":'.repeat(33)],
    ['parse_error', '"'.repeat(1000)],
  ])('refuses as %s without parsing', (code, text) => {
    const parse = vi.spyOn(JSON, 'parse')
    onTestFinished(() => parse.mockRestore())
    expect(() => parseJson(text)).toThrow(refusal(code))
    expect(parse).not.toHaveBeenCalled()
  })

  it('limits the length of a name, and not of a value', () => {
    const value = { ['k'.repeat(1024)]: 'v'.repeat(5000) }
    expect(parseJson(JSON.stringify(value))).toEqual(value)
  })

  it.each(['', '{', '"open', '"open\\', '1,2', '[]]', '{"secret": hunter2}'])('refuses %j', (text) => {
    expect(() => parseJson(text)).toThrow(expect.objectContaining({ message: 'is not JSON' }))
  })
})

describe('itemsOfJsonList', () => {
  const outcome = (read) => {
    try {
      return read()
    } catch {
      return 'refused'
    }
  }

  it('agrees with JSON.parse on lists, whole or broken', async () => {
    const whole = fc.array(anyJson).map((list) => JSON.stringify(list, null, 1).slice(1))
    const texts = fc.oneof(
      whole,
      awkward,
      fc.tuple(whole, awkward).map((parts) => parts.join('')),
    )
    await fc.assert(
      fc.property(texts, (rest) => {
        const text = ` [${rest}`
        const items = outcome(() => [...itemsOfJsonList(text)].map((item) => parseJson(item)))
        expect(items).toEqual(outcome(() => JSON.parse(text)))
      }),
      { numRuns: 1000, examples: [[' ]'], ['1,]'], [',1]'], ['1}'], ['1']] },
    )
  })

  it('holds each item to the limits, and reads no further than it is asked', () => {
    const items = itemsOfJsonList('[[1,2],[3,4],[5,6,7]]', { depth: 1, values: 2 })
    expect([items.next().value, items.next().value]).toEqual(['[1,2]', '[3,4]'])
    expect(() => items.next()).toThrow(refusal('too_large'))
  })
})

it('collects one issue for a long list of wrong items, or for a list past its length', () => {
  const Rows = z.array(z.object({ a: z.string(), b: z.string() })).max(1000)
  expect(Rows.safeParse(Array(1000).fill({}), FIRST_ISSUE).error.issues).toHaveLength(1)
  expect(Rows.safeParse(Array(1001).fill({})).error.issues).toHaveLength(1)
})
