import { NATIVE } from '../../formats.ts'
import type { History } from './history.ts'
import { type Range, sideOf } from './range.ts'
import { extend, type Point, thin } from './series.ts'

/** What the notes of one asset held over time. A range opens with what they held before it. */
export async function balanceChart(
  history: History,
  { account, asset, ...range }: Range & { account: string | undefined; asset: string },
  signal: AbortSignal,
): Promise<Point[]> {
  const points: Point[] = []
  let value = 0n
  for await (const rows of history.rows.confirmed.slices('forward')) {
    signal.throwIfAborted()
    for (const row of rows) {
      const moved = (row.asset === asset ? row.amount : 0n) - (asset === NATIVE ? row.fee : 0n)
      if (moved === 0n || (account !== undefined && row.account !== account)) continue
      if (sideOf(row.time, range) === 'after') return thin(points)
      extend(points, { time: Math.max(row.time, range.from ?? row.time), value: (value += moved) })
    }
  }
  return thin(points)
}
