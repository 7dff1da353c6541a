import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { API_PAGE, apiPage } from '../../scripts/api-reference.ts'
import { breaksOf, surface, SURFACES } from '../support/api-surface.ts'

it('has a reference that matches the table ("npm run docs:api" writes it)', async () => {
  expect(readFileSync(API_PAGE, 'utf8')).toBe(await apiPage())
})

it.each(readdirSync(SURFACES))('keeps every method, field, event and flag of %s', (name) => {
  expect(breaksOf(readFileSync(join(SURFACES, name), 'utf8').trim().split('\n'), surface())).toEqual([])
})

it('notices a field that is gone, and a parameter that has become required', () => {
  const now = surface()
  expect(
    breaksOf(
      now,
      now.filter((line) => !line.includes('.spendable')),
    ).length,
  ).toBeGreaterThan(0)
  expect(breaksOf(now, [...now, 'balance.get requires account'])).toEqual(['balance.get requires account'])
})
