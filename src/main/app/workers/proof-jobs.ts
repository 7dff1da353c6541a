import { randomBytes } from '@noble/hashes/utils.js'
import { type RingRequest, signInRing } from '../../verifier/kinds/message.ts'
import { proveReserve, type ReserveRequest } from '../../verifier/kinds/reserve.ts'
import { proveRewards } from '../../verifier/kinds/rewards.ts'
import type { Signer } from '../../ledger/transaction/prover.ts'
import { checkFiles } from '../../verifier/check-files.ts'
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
