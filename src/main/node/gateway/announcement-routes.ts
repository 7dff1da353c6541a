import { SottoError } from '../../../shared/errors.ts'
import type { RouteParams, RouteResult } from '../../ledger/gateway-protocol.ts'
import type { Client } from './client.ts'

/** Checking its signatures takes as long as answering this many plain requests. */
const ANNOUNCE_UNITS = 40

/** Where a gateway keeps the announcements that it is handed. */
export interface AnnouncementBoard {
  /** Throws why it is refused. `party` is one object for all the connections from one address. */
  receive(announcement: Uint8Array, party: object): void
  serve(params: RouteParams<'announcements'>): RouteResult<'announcements'>
}

export function announcementRoutes(board: AnnouncementBoard | undefined) {
  const open = () => {
    if (board) return board
    throw new SottoError('not_found', 'This node keeps no announcements.')
  }
  return {
    announce({ announcement }: RouteParams<'announce'>, client: Client) {
      client.allowance.charge(ANNOUNCE_UNITS)
      open().receive(announcement, client.allowance)
      return {}
    },
    announcements(params: RouteParams<'announcements'>, client: Client) {
      client.chargeHeavy()
      return open().serve(params)
    },
  }
}
