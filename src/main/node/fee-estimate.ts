import { BlockBudget } from '../ledger/block-budget.ts'
import type { Mempool } from './mempool.ts'

/** From this load on, a transaction at the minimum rate may be pushed out before its turn. */
const CROWDED = 50

/** Rates are in units for each 1,000 bytes of weight. */
export interface FeeEstimate {
  low: bigint
  normal: bigint
  priority: bigint
  /** Of the transactions that would fill the next block; the ledger's minimum if there are none. */
  nextBlock: { minimum: bigint; median: bigint; maximum: bigint }
  load: number
}

export function estimateFees(mempool: Mempool, floor: bigint, rules: number): FeeEstimate {
  const rates: bigint[] = []
  const budget = new BlockBudget(rules)
  for (const { bytes, reads, feeRate } of mempool.all) {
    if (!budget.hasRoomFor(bytes.length, reads)) break
    budget.spend(bytes.length, reads)
    rates.push(feeRate)
  }
  const [maximum = floor, median = floor, minimum = floor] = [
    rates[0],
    rates[rates.length >> 1],
    rates.at(-1),
  ]
  const { load } = mempool
  const hasBacklog = rates.length < mempool.all.length
  // A small transaction may rank below the floor. Any estimate above it tells a wallet that weight counts.
  const above = (rate: bigint) => (rate > floor ? rate : floor) + 1n
  return {
    low: load >= CROWDED ? above(mempool.all.at(-1)!.feeRate) : floor,
    normal: hasBacklog ? above(minimum) : floor,
    priority: hasBacklog ? above(load >= CROWDED ? maximum : median) : floor,
    nextBlock: { minimum, median, maximum },
    load,
  }
}
