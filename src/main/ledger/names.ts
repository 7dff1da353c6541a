import { SottoError } from '../../shared/errors.ts'
import { MAX_NAME_BYTES, MAX_TICKER_LENGTH } from './limits.ts'

// Control, invisible and direction-changing code points, and lone surrogates. They are listed by number,
// since Unicode's classes change between runtimes and a rule must not.
const HIDDEN: [number, number][] = [
  [0x0000, 0x001f],
  [0x007f, 0x009f],
  [0x061c, 0x061c],
  [0x200b, 0x200b],
  [0x200e, 0x200f],
  [0x2028, 0x202e],
  [0x2060, 0x2069],
  [0xd800, 0xdfff],
  [0xfeff, 0xfeff],
]
const TICKER = new RegExp(`^[A-Z0-9]{1,${MAX_TICKER_LENGTH}}$`)

function isHidden(character: string): boolean {
  const point = character.codePointAt(0)!
  return HIDDEN.some(([first, last]) => point >= first && point <= last)
}

/** The name of a network, a token or a validator. */
export function checkName(name: string): void {
  const refuse = (message: string) => new SottoError('invalid_name', message, { field: 'name' })
  if (name === '') throw refuse('Enter a name.')
  if (new TextEncoder().encode(name).length > MAX_NAME_BYTES) {
    throw refuse(`A name takes at most ${MAX_NAME_BYTES} bytes. Shorten it.`)
  }
  if (name.startsWith(' ') || name.endsWith(' ') || [...name].some(isHidden)) {
    throw refuse('A name cannot hold invisible characters, or begin or end with a space. Type it again.')
  }
}

export function checkTicker(ticker: string): void {
  if (!TICKER.test(ticker)) {
    throw new SottoError(
      'invalid_ticker',
      `A ticker is 1 to ${MAX_TICKER_LENGTH} capital letters or digits.`,
      {
        field: 'ticker',
      },
    )
  }
}
