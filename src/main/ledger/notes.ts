import * as P from 'micro-packed'
import { encodePoint } from '../crypto/group.ts'
import { hashToPoint } from '../crypto/hash.ts'
import { NOTE_CIPHERTEXT_BYTES } from '../crypto/note.ts'
import { Bytes32, Height, optional, Time, variants } from './fields.ts'
import { RING_SIZE } from './limits.ts'
import type { Moment } from './moment.ts'

export type PoolName = 'native' | 'token'
export const POOL_LISTS = { native: 'nativeNotes', token: 'tokenNotes' } as const

/** The first block in which a note may be spent, or even named in a ring. */
export const Lock = variants({ height: P.struct({ height: Height }), time: P.struct({ time: Time }) })
export type Lock = P.UnwrapCoder<typeof Lock>

export function isUnlocked(lock: Lock | undefined, at: Moment): boolean {
  return !lock || (lock.kind === 'height' ? lock.height <= at.height : lock.time <= at.time)
}

/** A note as a transaction makes it. */
export const Output = P.struct({
  key: Bytes32,
  commitment: Bytes32,
  ephemeralKey: Bytes32,
  viewTag: P.U8,
  ciphertext: P.bytes(NOTE_CIPHERTEXT_BYTES),
  lock: optional(Lock),
})
export type Output = P.UnwrapCoder<typeof Output>

/** What a pool keeps of a note: all that a ring needs. Only tokens have a tag. */
export const PoolNote = P.struct({
  key: Bytes32,
  commitment: Bytes32,
  tag: optional(Bytes32),
  lock: optional(Lock),
})
export type PoolNote = P.UnwrapCoder<typeof PoolNote>

export const FILLERS = RING_SIZE

/** The notes at the start of a pool. Their points are hashed to the group, so no one can spend them. */
export function fillerNotes(chainId: string, pool: PoolName): PoolNote[] {
  return Array.from({ length: FILLERS }, (_, index) => {
    const point = (part: string) => encodePoint(hashToPoint('filler', chainId, pool, index, part))
    const tag = pool === 'token' ? point('tag') : undefined
    return { key: point('key'), commitment: point('commitment'), tag, lock: undefined }
  })
}
