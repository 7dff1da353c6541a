import { SottoError } from '../../shared/errors.ts'
import { COMPUTER_OFF } from '../../shared/sync-words.ts'

export const relayDown = (via: string) =>
  new SottoError(
    'relay_down',
    `The relay at ${via} does not answer. Check this computer's internet connection, or ask the relay's owner to start it.`,
  )

export const relayRefused = (via: string) =>
  new SottoError(
    'relay_refused',
    `The relay at ${via} did not carry the connection. Its owner must list the key of the computer that shares the network.`,
  )

export const relayUnlisted = (via: string) =>
  new SottoError(
    'relay_refused',
    `The relay at ${via} does not carry connections for this computer. Give its owner this computer's gateway key to list.`,
  )

export const relayMisnamed = (via: string) =>
  new SottoError(
    'relay_misnamed',
    `Something answers at ${via}, but not under the relay's key. Copy the relay's address into the settings again.`,
  )

export const noAddon = (cause: unknown) =>
  new SottoError(
    'dht_unavailable',
    'The DHT cannot be used on this system, since its addon, udx-native, does not load here.',
    { cause },
  )

export const noEntry = (via: string | null) =>
  via
    ? relayDown(via)
    : new SottoError(
        'dht_unreachable',
        'No node of the DHT answers. This computer may be offline, or behind a firewall that blocks UDP.',
      )

export const notServed = () =>
  new SottoError('dht_not_found', `${COMPUTER_OFF}: it is offline, or no longer shares the network.`)

export const noPath = () =>
  new SottoError(
    'dht_no_path',
    'The computer is on, but the routers in between allow no direct connection. Whoever shares the network needs a relay.',
  )

/** HyperDHT's codes for a key that nobody has announced, and for one whose server gives no handshake. */
export const isAbsence = (error: unknown): boolean =>
  ['PEER_NOT_FOUND', 'PEER_CONNECTION_FAILED'].includes((error as { code?: string }).code ?? '')
