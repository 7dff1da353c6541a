import { describe, expect, it } from 'vitest'
import { estimateFees } from './fee-estimate.ts'
import { Mempool } from './mempool.ts'

const waiting = (id, feeRate, size = 100, claims = [id]) => ({
  id,
  feeRate,
  claims,
  reads: 17,
  bytes: new Uint8Array(size),
})
const idsOf = (rows) => rows.map(({ id }) => id).join('')

describe('the mempool', () => {
  it('orders by fee rate, then by arrival, and lets the lowest rate leave first', () => {
    const mempool = new Mempool({ transactions: 3, bytes: 1000 })
    for (const [id, rate] of Object.entries({ a: 2n, b: 5n, c: 2n })) mempool.add(waiting(id, rate))
    expect(idsOf(mempool.all)).toBe('bac')
    expect(() => mempool.add(waiting('d', 2n))).toThrow(expect.objectContaining({ code: 'mempool_full' }))
    expect(idsOf(mempool.add(waiting('e', 3n)))).toBe('c')
    expect(idsOf(mempool.add(waiting('f', 4n, 900)))).toBe('ea')
    expect([idsOf(mempool.all), mempool.bytes, mempool.load]).toEqual(['bf', 1000, 100])
  })

  it('evicts nothing for a newcomer that still would not fit', () => {
    const mempool = new Mempool({ transactions: 3, bytes: 200 })
    for (const [id, rate] of Object.entries({ a: 9n, b: 1n })) mempool.add(waiting(id, rate))
    expect(() => mempool.add(waiting('c', 5n, 200))).toThrow(/busy/)
    expect(idsOf(mempool.all)).toBe('ab')
  })

  it('holds one spend of a note, until that one leaves', () => {
    const mempool = new Mempool()
    const [first, second] = [waiting('a', 1n, 100, ['note']), waiting('b', 9n, 100, ['other', 'note'])]
    mempool.add(first)
    expect(() => mempool.add(second)).toThrow(expect.objectContaining({ code: 'mempool_conflict' }))
    mempool.remove([first])
    mempool.add(second)
    expect(idsOf(mempool.all)).toBe('b')
  })
})

describe('the fee estimate', () => {
  const filled = (count, limit) => {
    const mempool = new Mempool({ transactions: limit, bytes: Infinity })
    for (let i = 1; i <= count; i++) mempool.add(waiting(`${i}`, BigInt(10 + i)))
    return estimateFees(mempool, 10n, 2)
  }

  it('is the minimum while everything fits in the next block', () => {
    expect(filled(3, 5000)).toEqual({
      low: 10n,
      normal: 10n,
      priority: 10n,
      load: 0,
      nextBlock: { minimum: 11n, median: 12n, maximum: 13n },
    })
  })

  it("rises with the next block's rates and the load", () => {
    expect(filled(600, 5000)).toMatchObject({ low: 10n, normal: 100n, priority: 355n })
    expect(filled(600, 1000)).toMatchObject({ low: 12n, normal: 100n, priority: 611n })
  })
})
