import { verifyFiles } from '../../src/main/app/verify/verifier.ts'
import { ledgerJobs } from '../../src/main/app/workers/ledger-jobs.ts'
import { proofJobs } from '../../src/main/app/workers/proof-jobs.ts'
import { StateProof } from '../../src/main/verifier/kinds/state.ts'
import { slots } from '../../src/main/ledger/records.ts'
import { anchorOf, fileOf } from './proof-files.ts'

const ignore = () => {}
const call = { signal: new AbortController().signal, progress: ignore }

/** The verifier of a computer that has joined with these light nodes, with its jobs run in this thread. */
export function verifierWith(...lights) {
  const jobs = { ...ledgerJobs, ...proofJobs }
  const run = async (name, input) => jobs[name](input, { throwIfAborted: ignore, progress: ignore })
  const app = { workers: { run }, networks: { all: () => lights.map((light) => ({ light })) } }
  return async (file) => (await verifyFiles(app, [file], call))[0]
}

export function supplyProof(chain) {
  const { key } = slots.supply
  const claim = { key, value: chain.state.get(key), anchor: anchorOf(chain, { keys: [key] }) }
  return fileOf(StateProof.encode({ kind: 'state-proof', version: 1, ...claim }))
}
