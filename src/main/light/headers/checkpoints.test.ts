import { join } from 'node:path'
import { expect, it } from 'vitest'
import { closing } from '../../../../test/support/light-nodes.ts'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { HeaderStore } from '../store/header-store.ts'

const range = (from, to, step = 1) =>
  Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step)
const hashesAt = (heights, isAnchored = true) =>
  heights.map((height) => ({ height, hash: new Uint8Array(32).fill(height), isAnchored }))

function heightsIn(store) {
  const heights = []
  for (let known = store.hashFrom(0); known; known = store.hashFrom(known.height + 1))
    heights.push(known.height)
  return heights
}

/** As release 0.1.0 left it, with a hash for every height. */
function reopenedWith(hashes) {
  const path = join(scratchFolder(), 'headers.sqlite')
  const first = new HeaderStore(path)
  first.addHashes(hashes)
  first.close()
  return closing(new HeaderStore(path))
}

it('keeps the newest hashes, and one in 256 of the older', () => {
  const store = reopenedWith(hashesAt(range(1, 4096)))
  store.thin(undefined)
  expect(heightsIn(store)).toEqual([...range(256, 2048, 256), ...range(2049, 4096)])
  store.addHashes(hashesAt(range(4097, 6144)))
  store.thin(undefined)
  expect(heightsIn(store)).toEqual([...range(256, 4096, 256), ...range(4097, 6144)])
})

it('keeps the last hash that was verified before a hand-over, beside what a provider has said since', () => {
  const store = reopenedWith([
    ...hashesAt(range(1, 90)),
    ...hashesAt(range(91, 99), false),
    ...hashesAt([...range(100, 256), 5000]),
  ])
  store.thin(100)
  expect(heightsIn(store)).toEqual([90, 99, 256, 5000])
})

it('spares the hashes that were just asked for', () => {
  const store = reopenedWith(hashesAt([256, 5000]))
  store.addHashes(hashesAt([8, 7]))
  store.thin(undefined)
  expect(heightsIn(store)).toEqual([7, 8, 256, 5000])
})
