import { MAX_BLOCK_BYTES, MAX_BLOCK_TRANSACTIONS } from '../ledger/limits.ts'
import type { Mempool } from './mempool.ts'

/** From this load on, a transaction at the minimum rate may be pushed out before its turn. */
const CROWDED = 50

/** Rates are in units for each 1,000 bytes. */
export interface FeeEstimate {
  low: bigint
  normal: bigint
  priority: bigint
  /** Of the transactions that would fill the next block; the ledger's minimum if there are none. */
  nextBlock: { minimum: bigint; median: bigint; maximum: bigint }
  load: number
}

export function estimateFees(mempool: Mempool, floor: bigint): FeeEstimate {
  const rates: bigint[] = []
  let bytes = 0
  for (const waiting of mempool.all) {
    if (rates.length === MAX_BLOCK_TRANSACTIONS || (bytes += waiting.bytes.length) > MAX_BLOCK_BYTES) break
    rates.push(waiting.feeRate)
  }
  const [maximum = floor, median = floor, minimum = floor] = [
    rates[0],
    rates[rates.length >> 1],
    rates.at(-1),
  ]
  const { load } = mempool
  const hasBacklog = rates.length < mempool.all.length
  return {
    low: load >= CROWDED ? mempool.all.at(-1)!.feeRate + 1n : floor,
    normal: hasBacklog ? minimum + 1n : floor,
    priority: hasBacklog ? (load >= CROWDED ? maximum : median) + 1n : floor,
    nextBlock: { minimum, median, maximum },
    load,
  }
}
