import Database from 'better-sqlite3'
import { describe, expect, test } from 'vitest'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { verifyPage } from '../../crypto/merkle/list-tree.ts'
import { UnprovenRead } from '../../crypto/merkle/sparse-proof.ts'
import { memoryState } from './memory-state.ts'
import { appHashOf, provePage } from './snapshot.ts'
import { STATE_SCHEMA, StateStore } from './state-store.ts'
import { proveReads, recordWitness, witnessState } from './witness.ts'
import { WorkingState } from './working-state.ts'

const key = (n) => Uint8Array.of(n >> 8, n)

function grow(state, round, writes = 20) {
  const random = seededRandom(round)
  for (let i = 0; i < writes; i++) {
    state.set(key(round * 10 + i), random(8))
    state.append(i % 3 ? 'stream' : 'nativeNotes', random(10))
  }
  return state
}

function fail() {
  throw new Error('refused')
}

test('a failed attempt undoes its writes, nested ones and hashed ones too', () => {
  const state = grow(memoryState(), 1)
  const expected = grow(grow(memoryState(), 1), 2).appHash()
  state.attempt(() => {
    grow(state, 2)
    const doomed = () =>
      state.attempt(() =>
        fail(
          grow(state, 3).appHash(),
          state.attempt(() => grow(state, 4)),
        ),
      )
    expect(doomed).toThrow('refused')
  })
  expect(state.appHash()).toEqual(expected)
})

describe('the store', () => {
  function stored() {
    const database = new Database(':memory:').exec(STATE_SCHEMA)
    const store = new StateStore(database)
    const memory = memoryState()
    const hashes = [0, 1, 2, 3, 4].map((round) => {
      store.save(2 * round, grow(new WorkingState(store.latest()), round).snapshot())
      return grow(memory, round).appHash()
    })
    return { database, store, hashes }
  }

  test('gives the state of every height as memory does, and proves its pages', () => {
    const { store, hashes } = stored()
    for (let height = 0; height < 10; height++) {
      const snapshot = store.at(height)
      expect(appHashOf(snapshot)).toEqual(hashes[height >> 1])
      const page = provePage(snapshot.lists.stream, 3, { maxItems: 100, maxBytes: 75 })
      expect(page.items).toHaveLength(7)
      expect(verifyPage(snapshot.lists.stream, page)).toBe(true)
    }
    expect(() => store.save(8, store.latest())).toThrow('already saved')
  })

  test('reports a damaged value instead of returning it', () => {
    const { database, store } = stored()
    database.exec("UPDATE state_nodes SET second = x'00' WHERE depth IS NULL")
    expect(() => new WorkingState(store.latest()).get(key(1))).toThrow(
      expect.objectContaining({ code: 'ledger_damaged' }),
    )
  })
})

describe('a witness', () => {
  const snapshot = grow(memoryState(), 0, 500).snapshot()
  const appHash = appHashOf(snapshot)
  const run = (state) => [
    state.get(key(7)),
    state.get(key(9999)),
    state.item('stream', 40),
    grow(state, 3).appHash(),
  ]

  test('runs the same reads and writes to the same app hash', () => {
    const { result, witness } = recordWitness(snapshot, run)
    expect(run(witnessState(witness, appHash))).toEqual(result)
  })

  test('yields no app hash after a read that it does not cover, even if a rule catches that', () => {
    const state = witnessState(proveReads(snapshot, { keys: [key(7)] }), appHash)
    expect(() => state.get(key(8))).toThrow(UnprovenRead)
    expect(() => state.appHash()).toThrow(UnprovenRead)
  })

  test('is refused with any byte changed', () => {
    const witness = proveReads(snapshot, { keys: [key(7)], items: { stream: [40] } })
    witness.forEach((byte, at) => {
      expect(() => witnessState(witness.with(at, byte ^ 1), appHash)).toThrow(
        expect.objectContaining({ code: 'invalid_witness' }),
      )
    })
  })

  test('grows with the logarithm of the state', () => {
    const sizeAt = (writes) =>
      proveReads(grow(memoryState(), 0, writes).snapshot(), { keys: [key(7)], items: { stream: [4] } }).length
    expect(sizeAt(5000)).toBeLessThan(2 * sizeAt(100))
  })
})
