export function describePeriod(milliseconds: number): string {
  const units = [
    ['day', 86_400_000],
    ['hour', 3_600_000],
    ['minute', 60_000],
  ] as const
  const [unit, length] = units.find(([, size]) => milliseconds >= 2 * size) ?? ['second', 1000]
  const count = Math.max(1, Math.round(milliseconds / length))
  return `${count} ${unit}${count === 1 ? '' : 's'}`
}
