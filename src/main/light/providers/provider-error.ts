import type { ErrorData } from '../../../shared/errors.ts'
import { COMPUTER_OFF } from '../../../shared/sync-words.ts'

const MAX_QUOTED = 200
/** A quotation that holds a system's error code, such as ECONNREFUSED. */
const SOCKET_WORDS = /: “[^”]*\bE[A-Z_]{4,}\b[^”]*”/

/**
 * Why a provider gave no usable answer. An `offence`, which never befalls an honest one, is an
 * answer that is malformed or that fails its proof. The message follows the provider's address in a sentence.
 */
export class ProviderError extends Error {
  readonly kind: 'down' | 'silent' | 'unavailable' | 'later' | 'offence'
  /** A lost connection fails all its requests with one error, which counts once. */
  isCounted = false
  /** What stood in the way of a tunnel, in whole sentences for the user. */
  blockage: ErrorData | undefined

  constructor(kind: ProviderError['kind'], message: string) {
    super(message)
    this.name = 'ProviderError'
    this.kind = kind
  }
}

export const isUnreachable = ({ kind }: ProviderError) => kind === 'down' || kind === 'silent'

/** A failure as a sentence, which names the event where it would quote a socket. */
export function describeFailure(url: string, error: ProviderError): string {
  if (error.blockage) return error.blockage.message
  return isUnreachable(error) && SOCKET_WORDS.test(error.message)
    ? `${COMPUTER_OFF}, or is out of this computer's reach: ${url} ${error.message.replace(SOCKET_WORDS, '')}.`
    : `${url} ${error.message}.`
}

export const blocked = (blockage: ErrorData) =>
  Object.assign(new ProviderError('down', `could not be reached. ${blockage.message.slice(0, -1)}`), {
    blockage,
  })

export const offence = (message: string) => new ProviderError('offence', message)

/** A liar can claim this too, so it stops nothing and is not stored. It costs what being down does. */
export const laterFormat = (what: string) =>
  new ProviderError(
    'later',
    `${what}, which this release cannot read. Update Sotto if there is a newer one, or use another provider`,
  )

export const otherPast = () =>
  new ProviderError('unavailable', 'disagrees with another provider on the time before the hand-over')

/** A provider's own words: short, on one line and in quotes, so that they cannot pass for Sotto's. */
export function quoted(text: string): string {
  const plain = text
    .slice(0, MAX_QUOTED)
    .replace(/[\p{C}\p{Z}]+/gu, ' ')
    .replace(/["“”]/g, "'")
  return `“${plain.trim()}${text.length > MAX_QUOTED ? '…' : ''}”`
}
