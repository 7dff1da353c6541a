const MAX_POINTS = 200

export interface Point {
  time: number
  value: bigint
}

/** Keeps the first point, and the last of each of 199 equal spans of time. Points come oldest first. */
export function thin(points: Point[]): Point[] {
  if (points.length <= MAX_POINTS) return points
  const start = points[0]!.time
  const width = (points.at(-1)!.time - start + 1) / (MAX_POINTS - 1)
  const spanOf = (point: Point | undefined) => point && Math.floor((point.time - start) / width)
  return points.filter((point, i) => i === 0 || spanOf(point) !== spanOf(points[i + 1]))
}

/** Adds a point, or replaces the last one if it has the same time. */
export function extend(points: Point[], point: Point): void {
  if (points.at(-1)?.time === point.time) points.pop()
  points.push(point)
}
