import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import type { LedgerCopy } from '../../../shared/api/copies.ts'
import { parseJson } from '../../../shared/json.ts'
import { hash } from '../../crypto/hash.ts'
import { hashHeader, type Header } from '../../ledger/consensus/header.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import type { CopyClaim } from '../../ledger/member-routes.ts'
import type { BlockArchive } from '../../node/block-archive.ts'
import type { Foundation } from '../foundation.ts'
import { replaceFile } from '../replace-file.ts'

const DAY_MS = 86_400_000
export const MAX_COUNTED = 64
const KEPT_DAYS = 30
const SAVE_GAP_MS = 60_000
const TAG_BYTES = 8

/** The last block of a copy. */
const End = z.object({ height: z.int(), hash: z.string(), time: z.number() })
type End = z.output<typeof End>

const Log = z.object({
  backupAt: z.number().nullable().default(null),
  file: End.nullable().default(null),
  members: z.array(End.extend({ tag: z.string() })).default([]),
})

type Archive = Pick<BlockArchive, 'height' | 'meta'>

const dayOf = ({ time }: End) => Math.floor(time / DAY_MS)
const endOf = (header: Header): End => ({
  height: header.height,
  hash: hexOf(hashHeader(header)),
  time: toMilliseconds(header.time),
})

/** It changes with the day of the copy's last block, which both sides read off the ledger and not off a clock. */
const tagOf = (secret: Uint8Array, end: End) => hash('copyTag', secret, dayOf(end)).subarray(0, TAG_BYTES)

/** What this home tells gateways of its copy. `secret` is any that no other home has. */
export function claimOf(archive: Archive | undefined, secret: Uint8Array): CopyClaim | null {
  const last = archive?.meta(archive.height)
  if (!last) return null
  const { header } = last
  return { tag: tagOf(secret, endOf(header)), height: header.height, hash: hashHeader(header) }
}

function readLog(path: string): z.output<typeof Log> {
  try {
    return Log.parse(parseJson(readFileSync(path, 'utf8')))
  } catch {
    // Forgetting only makes the health list more anxious.
    return Log.parse({})
  }
}

/** What this home knows to exist elsewhere: a backup of its keys, and copies of its ledger. */
export class CopyLog {
  readonly #app: Pick<Foundation, 'log' | 'now'>
  readonly #path: string
  readonly #log: z.output<typeof Log>
  #saving: NodeJS.Timeout | undefined

  constructor(app: Pick<Foundation, 'log' | 'now'>, folder: string) {
    this.#app = app
    this.#path = join(folder, 'copies.json')
    this.#log = readLog(this.#path)
  }

  get backupAt(): number | null {
    return this.#log.backupAt
  }

  /** Null once the node has other keys than any backup holds. */
  noteBackup(at: number | null): void {
    this.#log.backupAt = at
    this.#save()
  }

  noteFile(last: Header): void {
    this.#log.file = endOf(last)
    this.#save()
  }

  /** A member's word. It counts if it ends on a block of this ledger, and is not this home's own come back. */
  hear(claim: CopyClaim, archive: Archive, secret: Uint8Array): void {
    const header = archive.meta(claim.height)?.header
    if (!header || !sameBytes(hashHeader(header), claim.hash)) return
    const heard = { ...endOf(header), tag: hexOf(claim.tag) }
    const oldest = this.#app.now() - KEPT_DAYS * DAY_MS
    if (heard.time < oldest || sameBytes(claim.tag, tagOf(secret, heard))) return
    const others = this.#log.members.filter(({ tag, time }) => tag !== heard.tag && time >= oldest)
    if (others.filter((other) => dayOf(other) === dayOf(heard)).length >= MAX_COUNTED) return
    this.#log.members = [...others, heard]
    this.#saving ??= setTimeout(() => this.#save(), SAVE_GAP_MS).unref()
  }

  /**
   * Freshest first. Tags of different days cannot be matched, so an earlier day adds only as many copies as it had
   * more than the later ones, and those are its oldest. No copy is counted twice, or as fresher than it is.
   */
  list(archive: Archive): LedgerCopy[] {
    const { members, file } = this.#log
    const oldest = this.#app.now() - KEPT_DAYS * DAY_MS
    const recent = members.filter(({ time }) => time >= oldest).sort((a, b) => b.height - a.height)
    const counted: End[] = []
    for (const day of Map.groupBy(recent, dayOf).values()) counted.push(...day.slice(counted.length))
    return [
      ...counted.map((end) => ({ kind: 'member' as const, ...end })),
      ...(file ? [{ kind: 'file' as const, ...file }] : []),
    ]
      .filter(
        ({ height, hash }) => hexOf(archive.meta(height)?.commit.blockId.hash ?? new Uint8Array()) === hash,
      )
      .sort((a, b) => b.height - a.height)
      .map(({ kind, height, time }) => ({ kind, height, blockTime: new Date(time).toISOString() }))
  }

  close(): void {
    if (this.#saving) this.#save()
  }

  #save(): void {
    clearTimeout(this.#saving)
    this.#saving = undefined
    try {
      replaceFile(this.#path, JSON.stringify(this.#log))
    } catch (error) {
      this.#app.log.warn({ err: error }, 'The list of copies could not be saved')
    }
  }
}
