// How long a network stood still, as the gaps between its blocks show.

export interface Timeline {
  height: number
  /** Of a block, or of the genesis for height 0. */
  timeAt(height: number): number
}

/** The time since `since` that lay in gaps of more than `gap`. It reads about two blocks for each `gap` of time. */
export function downtimeOf(
  { height, timeAt }: Timeline,
  { since, gap }: { since: number; gap: number },
): number {
  function between(low: number, lowTime: number, high: number, highTime: number): number {
    if (highTime <= since || highTime - lowTime <= gap) return 0
    if (high - low === 1) return highTime - Math.max(lowTime, since)
    const middle = Math.floor((low + high) / 2)
    const time = timeAt(middle)
    return between(low, lowTime, middle, time) + between(middle, time, high, highTime)
  }
  return between(0, timeAt(0), height, timeAt(height))
}
