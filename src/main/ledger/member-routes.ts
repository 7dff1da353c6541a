// What a member's node tells a gateway, so that a signer learns of blocks that it has signed and lost.
import { z } from 'zod'
import { Count, Hash, hex } from './consensus/json-fields.ts'
import { SignedHeaderJson } from './consensus/json.ts'

/** The last block of a member's own full copy. The tag tells one copy from another for a day. */
const CopyClaim = z.object({ tag: hex(8), height: Count, hash: Hash })
export type CopyClaim = z.output<typeof CopyClaim>

const MemberReport = z.object({
  /** The newest header that the member has verified. Only this part can be checked. */
  signed_header: SignedHeaderJson,
  /** Milliseconds since 1970. */
  clock: Count.nullable(),
  copy: CopyClaim.nullable(),
  /** `heard`: it is connected to a signer now. `lost`: it saw one fall silent at this header, and has not slept since. */
  signer: z.enum(['heard', 'lost', 'unknown']),
})
export type MemberReport = z.output<typeof MemberReport>

const Receipt = z.object({
  /** `following`: it does not sign, and is connected to a node that does. */
  role: z.enum(['signing', 'held', 'following', 'none']),
  /** The first block that a held signer lacks, if it knows of any. */
  wants: Count.nullable(),
})
export type Receipt = z.output<typeof Receipt>

export const memberRoutes = <Upload extends z.ZodType>(upload: Upload) => ({
  member_report: { params: MemberReport, result: Receipt },
  /** A run of blocks for a signer that wants them, in chunks as a fault proof is. */
  submit_blocks: { params: upload, result: z.object({ kept: z.boolean() }) },
})
