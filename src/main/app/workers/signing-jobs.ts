import { randomBytes } from '@noble/hashes/utils.js'
import { type SigningJob, signOrder } from '../../wallet/send/signing.ts'
import type { JobContext } from './job.ts'

export const signingJobs = {
  signOrder: (signing: SigningJob, job: JobContext) =>
    signOrder(signing, {
      random: randomBytes,
      onProgress(done, total) {
        job.throwIfAborted()
        job.progress(done, total)
      },
    }),
}
