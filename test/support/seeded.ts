import { createHash } from 'node:crypto'

/** A repeatable stand-in for the system's random generator. */
export function seededRandom(seed) {
  let counter = 0
  return (length) =>
    new Uint8Array(createHash('shake256', { outputLength: length }).update(`${seed}/${counter++}`).digest())
}
