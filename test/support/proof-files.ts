import { checkFiles } from '../../src/main/verifier/check-files.ts'
import { Charter } from '../../src/main/ledger/genesis/genesis.ts'
import { proveReads } from '../../src/main/ledger/state/witness.ts'
import { seededRandom } from './seeded.ts'

/** An anchor at the newest header of a `SignedChain`. */
export const anchorOf = (chain, { entries = [], keys = [] }) => ({
  charter: Charter.encode(chain.genesis.charter),
  headers: [chain.tip],
  witness: proveReads(chain.states[chain.height - 1], { keys, items: { stream: entries } }),
})

export const fileOf = (json) => new TextEncoder().encode(JSON.stringify(json))

const random = seededRandom('proof files')

/** What the worker says of some files, each given as bytes or as JSON. */
export const reportsOn = (...files) =>
  checkFiles(
    files.map((file) => (file instanceof Uint8Array ? file : fileOf(file))),
    random,
  )
