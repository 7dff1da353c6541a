import { randomBytes } from '@noble/hashes/utils.js'
import { type RingRequest, signInRing } from '../../ledger/proofs/message.ts'
import { proveReserve, type ReserveRequest } from '../../ledger/proofs/reserve.ts'
import { proveRewards } from '../../ledger/proofs/rewards.ts'
import type { Signer } from '../../ledger/transaction/prover.ts'
import { checkFiles } from '../verify/check-files.ts'
import type { JobContext } from './job.ts'

export const proofJobs = {
  checkFiles: (files: Uint8Array[], job: JobContext) =>
    checkFiles(files, randomBytes, (done) => {
      job.throwIfAborted()
      job.progress(done, files.length)
    }),
  proveReserve: (request: ReserveRequest) => proveReserve(request, randomBytes),
  signInRing: ({ request, signer }: { request: RingRequest; signer: Signer }) =>
    signInRing(request, signer, randomBytes),
  proveRewards: ({ activity, policy }: { activity: bigint[]; policy: bigint[] }) =>
    proveRewards(activity, policy, randomBytes),
}
