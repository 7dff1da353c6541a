// Every temporary that may hold a secret lies in one region, so that one fill wipes them all.

const CAPACITY: usize = 16 * 1024
const REGION = memory.data(<i32>CAPACITY, 16)
let used: usize = 0

/** Reserves bytes for good. Only for use while the module starts. */
export function scratch(bytes: usize): usize {
  used += bytes
  if (used > CAPACITY) unreachable()
  return REGION + used - bytes
}

export function wipeScratch(): void {
  memory.fill(REGION, 0, used)
}
