// Every temporary that may hold a secret lies in one region, so that one fill wipes them all.

const CAPACITY: usize = 16 * 1024
const REGION = memory.data(<i32>CAPACITY, 16)

/** Four pairs for the point formulas, which run faster on an address that is known when compiling. */
export const FORMULA_SCRATCH = REGION
let used: usize = 768

/** Reserves bytes for good. Only for use while the module starts. */
export function scratch(bytes: usize): usize {
  used += bytes
  if (used > CAPACITY) unreachable()
  return REGION + used - bytes
}

export function wipeScratch(): void {
  memory.fill(REGION, 0, used)
}
