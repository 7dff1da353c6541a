import { expect, it } from 'vitest'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { listRoot } from './list-tree.ts'
import { RepeatedRoot } from './repeated-root.ts'

it('gives the root of each list, whatever list came before', () => {
  const random = seededRandom('repeated root')
  const tree = new RepeatedRoot()
  for (let round = 0; round < 500; round++) {
    const items = [...random(random(1)[0] % 15)].map((byte) =>
      byte < 200 ? new Uint8Array() : Uint8Array.of(byte % 2),
    )
    const root = tree.of(items)
    expect(root).toEqual(listRoot(items))
    root.fill(0)
    expect(tree.of(items)).toEqual(listRoot(items))
  }
})
