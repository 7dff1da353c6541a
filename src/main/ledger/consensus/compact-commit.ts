// Commits and times inside a run of blocks. docs/block-storage.md gives the layout.
import { HASH_BYTES } from '../../crypto/merkle/hash.ts'
import { hexOf } from '../fields.ts'
import { ABSENT, type Commit, type CommitSignature, FOR_BLOCK, FOR_NIL, sameSignature } from './commit.ts'
import { type BlockId, sameBlockId } from './header.ts'
import { MAX_SIGNERS } from './json.ts'
import { type Nanoseconds, parseTime, ZERO_TIME } from './time.ts'
import type { ByteReader, ByteWriter } from './varint.ts'

// The limits are those of CometBFT's JSON, so that whatever is read here can be served there.
export const MAX_HEIGHT = 2 ** 47
const ADDRESS_BYTES = 20
const SIGNATURE_BYTES = 64
const MAX_ROUND = 2 ** 31 - 1
const EARLIEST = parseTime('0000-01-01T00:00:00Z')!
const LATEST = parseTime('9999-12-31T23:59:59.999999999Z')!
const MILLISECOND = 1_000_000n

const NOTHING = new Uint8Array()
const NO_VOTE: CommitSignature = { flag: ABSENT, validator: NOTHING, time: ZERO_TIME, signature: NOTHING }

/** A commit begins with these bits, and the round above them. */
const STATES = { height: 1, blockId: 2, end: 4 }
/** What stands for a vote. A usual one has `forBlock` or `forNil`, then its validator, time and signature. */
const VOTE = { absent: 0, asBefore: 1, forBlock: 2, forNil: 3, verbatim: 4 }

export const zigzag = (value: bigint) => (value < 0n ? -2n * value - 1n : 2n * value)
export const unzigzag = (value: bigint) => (value & 1n ? -(value >> 1n) - 1n : value >> 1n)

/** The distance from `base`: in milliseconds where that is exact, as all the embedded engine's are. */
export function writeTime(out: ByteWriter, time: Nanoseconds, base: Nanoseconds): void {
  const distance = time - base
  const isWhole = distance % MILLISECOND === 0n
  out.bigVarint(isWhole ? 2n * zigzag(distance / MILLISECOND) : 2n * zigzag(distance) + 1n)
}

export function readTime(input: ByteReader, base: Nanoseconds): Nanoseconds {
  const value = input.bigVarint()
  const time = base + unzigzag(value >> 1n) * (value & 1n ? 1n : MILLISECOND)
  if (time < EARLIEST || time > LATEST) throw new RangeError('A time is out of range.')
  return time
}

export function writeParts(out: ByteWriter, { total, hash }: BlockId['partSetHeader']): void {
  out.varint(total)
  out.sized(hash)
}

export const readParts = (input: ByteReader) => ({
  total: input.varint(2 ** 32 - 1),
  hash: input.sized(HASH_BYTES),
})

export function writeId(out: ByteWriter, { hash, partSetHeader }: BlockId): void {
  out.sized(hash)
  writeParts(out, partSetHeader)
}

export const readId = (input: ByteReader): BlockId => ({
  hash: input.sized(HASH_BYTES),
  partSetHeader: readParts(input),
})

/** Validators' addresses. Each is spelt out once, and is a number from then on. One book writes or reads. */
export class AddressBook {
  readonly #numbers = new Map<string, number>()
  readonly #addresses: Uint8Array[] = []

  write(out: ByteWriter, address: Uint8Array): void {
    const key = hexOf(address)
    const number = this.#numbers.get(key)
    out.varint(number ?? this.#numbers.size)
    if (number !== undefined) return
    this.#numbers.set(key, this.#numbers.size)
    out.sized(address)
  }

  read(input: ByteReader): Uint8Array {
    return (this.#addresses[input.varint(this.#addresses.length)] ??= input.sized(ADDRESS_BYTES))
  }
}

/** What a commit is expected to be, and so need not say. */
export interface Expected {
  height: number
  blockId: BlockId
  time: Nanoseconds
  addresses: AddressBook
  /** Another commit of the same block, whose votes it may repeat. */
  before?: Commit | undefined
}

function kindOf(vote: CommitSignature, before: CommitSignature | undefined): number {
  if (sameSignature(vote, NO_VOTE)) return VOTE.absent
  if (before && sameSignature(vote, before)) return VOTE.asBefore
  if (vote.flag === ABSENT || vote.signature.length !== SIGNATURE_BYTES) return VOTE.verbatim
  return vote.flag === FOR_BLOCK ? VOTE.forBlock : VOTE.forNil
}

export function writeCompactCommit(out: ByteWriter, commit: Commit, expected: Expected): void {
  const statesHeight = commit.height !== expected.height
  const statesId = !sameBlockId(commit.blockId, expected.blockId)
  out.varint(commit.round * STATES.end + (statesHeight ? STATES.height : 0) + (statesId ? STATES.blockId : 0))
  if (statesHeight) out.varint(commit.height)
  if (statesId) writeId(out, commit.blockId)
  out.varint(commit.signatures.length)
  let { time } = expected
  commit.signatures.forEach((vote, i) => {
    const kind = kindOf(vote, expected.before?.signatures[i])
    out.varint(kind)
    if (kind === VOTE.absent || kind === VOTE.asBefore) return
    if (kind === VOTE.verbatim) {
      out.varint(vote.flag - ABSENT)
      out.varint(vote.signature.length)
    }
    expected.addresses.write(out, vote.validator)
    writeTime(out, vote.time, time)
    out.raw(vote.signature)
    time = vote.time
  })
}

export function readCompactCommit(input: ByteReader, expected: Expected): Commit {
  const head = input.varint((MAX_ROUND + 1) * STATES.end - 1)
  const states = head % STATES.end
  const height = states & STATES.height ? input.varint(MAX_HEIGHT) : expected.height
  const blockId = states & STATES.blockId ? readId(input) : expected.blockId
  const signatures: CommitSignature[] = []
  let { time } = expected
  for (let i = 0, count = input.varint(MAX_SIGNERS); i < count; i++) {
    const kind = input.varint(VOTE.verbatim)
    if (kind === VOTE.absent || kind === VOTE.asBefore) {
      const vote = kind === VOTE.absent ? NO_VOTE : expected.before?.signatures[i]
      if (!vote) throw new RangeError('A vote repeats one that is not there.')
      signatures.push(vote)
      continue
    }
    const isVerbatim = kind === VOTE.verbatim
    const usualFlag = kind === VOTE.forBlock ? FOR_BLOCK : FOR_NIL
    const flag = isVerbatim ? ([ABSENT, FOR_BLOCK, FOR_NIL] as const)[input.varint(2)]! : usualFlag
    const length = isVerbatim ? input.varint(SIGNATURE_BYTES) : SIGNATURE_BYTES
    const validator = expected.addresses.read(input)
    time = readTime(input, time)
    signatures.push({ flag, validator, time, signature: input.raw(length) })
  }
  return { height, round: Math.floor(head / STATES.end), blockId, signatures }
}
