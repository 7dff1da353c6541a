import {
  closeSync,
  fstatSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type BigIntStats,
} from 'node:fs'
import { hostname } from 'node:os'
import { dirname, join } from 'node:path'
import { z } from 'zod'
import { parseJson } from '../../../shared/json.ts'
import { syncFolder } from '../../io/sync-folder.ts'

const SignerState = z.object({
  hold: z.enum(['copy', 'recovered', 'overtaken', 'forked', 'standby']).nullable().default(null),
  /** The operator has left the signing to another computer, whatever has held this one since. */
  standsBy: z.boolean().default(false),
  /** As in `signed-height`, which a copy from release 0.1.0 overwrites while it leaves this file alone. */
  height: z.int().min(0).default(0),
  /** The highest block shown of a history that this ledger has parted from. */
  rivalHeight: z.int().min(0).default(0),
  /** The latest date on any header that was shown, and that the ledger lacked. */
  shownTime: z.number().default(0),
  /** The operator has given up whatever this key signed up to this time, and this ledger lacks. */
  abandonedUntil: z.number().default(0),
  /** The most full copies that members reported in one day. */
  copies: z.int().min(0).default(0),
  /** The computer and folder in which the key last signed. */
  place: z.string().nullable().default(null),
})
export type SignerState = z.output<typeof SignerState>

const Stored = SignerState.extend({ inode: z.string(), born: z.string().nullable() })

const pathIn = (folder: string) => join(folder, 'signer.json')
export const markPathIn = (folder: string) => join(folder, 'signed-height')
const identityOf = ({ ino, birthtimeNs }: BigIntStats) => ({ inode: `${ino}`, born: `${birthtimeNs}` })

export const placeOf = (folder: string) => `${hostname()}:${realpathSync(folder)}`

export const newSignerState = (hold: SignerState['hold'] = null) => SignerState.parse({ hold })

/**
 * The file names its own inode and creation time, which no copy of it has. Each write makes a new file, so an old
 * version that is written back over it is told apart too. Undefined if there is none.
 */
export function readSignerFile(folder: string): SignerState | undefined {
  const stats = statSync(pathIn(folder), { bigint: true, throwIfNoEntry: false })
  if (!stats) return undefined
  let stored: z.output<typeof Stored>
  try {
    stored = Stored.parse(parseJson(readFileSync(pathIn(folder), 'utf8')))
  } catch {
    return newSignerState('copy')
  }
  const { inode, born, ...state } = stored
  const actual = identityOf(stats)
  const isOriginal = inode === actual.inode && (born === null || born === actual.born)
  return isOriginal ? state : { ...state, hold: state.hold ?? 'copy' }
}

function replaceNamingItself(path: string, state: SignerState, withBirth: boolean): string {
  const draft = `${path}.new`
  rmSync(draft, { force: true })
  const file = openSync(draft, 'wx', 0o600)
  const { inode, born } = identityOf(fstatSync(file, { bigint: true }))
  try {
    writeFileSync(file, JSON.stringify({ ...state, inode, born: withBirth ? born : null }))
    fsyncSync(file)
  } finally {
    closeSync(file)
  }
  renameSync(draft, path)
  // Any other state is written again with the next block.
  if (state.hold) syncFolder(dirname(path))
  return born
}

/** Folders whose files change their creation time when renamed: on Windows, and where Node gives ctime in its place. */
const withoutBirth = new Set<string>()

export function writeSignerFile(folder: string, state: SignerState): void {
  const path = pathIn(folder)
  if (!withoutBirth.has(folder)) {
    const born = replaceNamingItself(path, state, true)
    if (born === identityOf(statSync(path, { bigint: true })).born) return
    withoutBirth.add(folder)
  }
  replaceNamingItself(path, state, false)
}

/** For a folder whose key has been replaced by one that has never signed. */
export function forgetSigning(folder: string): void {
  for (const path of [pathIn(folder), markPathIn(folder)]) rmSync(path, { force: true })
}

/** Must come before a recovered key is put into the folder, so that no crash leaves the key without its hold. */
export const holdAsRecovered = (folder: string) => writeSignerFile(folder, newSignerState('recovered'))
