import { threadId } from 'node:worker_threads'
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js'
import { BASE, encodePoint, groupBackend, multiply } from '../../crypto/group.ts'
import { sodiumBackend, x25519 } from '../../crypto/sodium.ts'

export interface SelfTestReport {
  /** Zero on the main thread. */
  threadId: number
  kernel: { backend: string; ok: boolean }
  sodium: { backend: typeof sodiumBackend; ok: boolean }
}

/** RFC 9496, appendix A.1. */
const FIVE_TIMES_BASE = 'e882b131016b52c1d3337080187cf768423efccbb517bb495ab812c4160ff44e'
/** RFC 7748, section 5.2: the first step of the iterated test. */
const NINE = hexToBytes('09'.padEnd(64, '0'))
const NINE_TIMES_NINE = '422c8e7a6227d7bca1350b3e2bb7279f7897b87bb6854b783c60e80311ae3079'

/** Says which arithmetic this thread runs on, and whether it gives the standards' answers. */
export function selfTest(): SelfTestReport {
  const shared = x25519(NINE, NINE)
  return {
    threadId,
    kernel: { backend: groupBackend, ok: bytesToHex(encodePoint(multiply(5n, BASE))) === FIVE_TIMES_BASE },
    sodium: { backend: sodiumBackend, ok: shared !== undefined && bytesToHex(shared) === NINE_TIMES_NINE },
  }
}
