import { parseDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'

export const MAX_LISTED_KEYS = 1000

/** A gateway's key, bare or as its `dht:` address. `place` names the entry in an error. */
export function listedKey(text: string, place: string): string {
  const key = (parseDhtAddress(text) ?? parseDhtAddress(`dht:${text.trim()}`))?.key
  if (key) return key
  throw new SottoError(
    'invalid_config',
    `${place} is not a gateway's key, which is 64 hexadecimal digits. "sotto node status" shows it on the computer that shares the network.`,
  )
}

/** One key a line. A `#` begins a comment. */
export function parseListedKeys(text: string, file: string): string[] {
  const keys = text.split('\n').flatMap((line, index) => {
    const entry = line.split('#')[0]!.trim()
    return entry ? [listedKey(entry, `Line ${index + 1} of ${file}`)] : []
  })
  if (keys.length <= MAX_LISTED_KEYS) return keys
  throw new SottoError('invalid_config', `${file} lists over ${MAX_LISTED_KEYS} keys.`)
}
