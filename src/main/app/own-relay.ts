import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { SottoError } from '../../shared/errors.ts'
import { listedKey, parseListedKeys } from '../services/relay/listed-keys.ts'
import { type RelayOptions, startRelay } from '../services/relay/relay.ts'
import { replaceFile } from './replace-file.ts'

export interface OwnRelayOptions extends Omit<RelayOptions, 'seed' | 'keys'> {
  /** Holds the relay's key. It is not locked, so a node can run on it too. */
  home: string
  allow: string[]
  allowFile: string | undefined
}

/** Made at the first start, and kept, since the setting of every gateway that uses the relay names it. */
function seedIn(home: string): Uint8Array {
  const path = join(home, 'relay.key')
  mkdirSync(home, { recursive: true, mode: 0o700 })
  if (!existsSync(path)) replaceFile(path, randomBytes(32).toString('hex'))
  const hex = readFileSync(path, 'utf8').trim()
  if (/^[0-9a-f]{64}$/.test(hex)) return Buffer.from(hex, 'hex')
  throw new SottoError('relay_key_damaged', `${path} is damaged. Restore it, or delete it to get a new key.`)
}

function keysIn(file: string): string[] {
  let text: string
  try {
    text = readFileSync(file, 'utf8')
  } catch (cause) {
    throw new SottoError('unreadable_file', `${file} cannot be read.`, { cause })
  }
  return parseListedKeys(text, file)
}

/** The relay of `sotto relay run`. `reload` reads the file of keys again, and changes nothing if it throws. */
export async function startOwnRelay({ home, allow, allowFile, ...options }: OwnRelayOptions) {
  const given = allow.map((text) => listedKey(text, 'A value of --allow'))
  const read = () => [...new Set([...given, ...(allowFile ? keysIn(allowFile) : [])])]
  let keys = read()
  const { address, list, close } = await startRelay({ ...options, keys, seed: seedIn(home) })
  return { address, close, keyCount: () => keys.length, reload: () => list((keys = read())) }
}
