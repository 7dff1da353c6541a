// Whom to ask first, and whom to stay connected to.
import type { Peer } from './peer.ts'

/** The primary and its witnesses. */
const MAX_CONNECTED = 4
/** Of the places that do not rotate, strangers leave one to a vouched provider, even a failing one. */
const MAX_STRANGERS_PLACES = MAX_CONNECTED - 2

/**
 * Those that are not banned, best first: this computer's own node, then those that are not failing or on trial,
 * and among equals the vouched, the well-behaved, and the one in use.
 */
export function rankPeers(peers: Peer[], { own, primary }: { own?: Peer; primary?: Peer }): Peer[] {
  const tier = (peer: Peer) => {
    if (peer === own) return -1
    const isOnTrial = peer.isLearned && !peer.record.heardAt
    return (peer.failures > 0 || isOnTrial ? 2 : 0) + Number(!peer.isVouched)
  }
  const penalty = (peer: Peer) => peer.record.strikes * 100 + peer.failures - Number(peer === primary)
  return peers
    .filter((peer) => !peer.record.isBanned)
    .sort((a, b) => tier(a) - tier(b) || penalty(a) - penalty(b))
}

/**
 * Of ranked peers, those to ask now and those left over. The last place goes to another each time that `rotation`
 * counts up, so that a few who hold blocks back cannot shut out the rest.
 */
export function choosePeers(ranked: Peer[], rotation: number): { chosen: Peer[]; spares: Peer[] } {
  const ready = ranked.filter((peer) => peer.isDue)
  const surplus = ready.filter((peer) => !peer.isVouched).slice(MAX_STRANGERS_PLACES)
  const chosen = [...ready.filter((peer) => !surplus.includes(peer)), ...surplus]
  const spares = chosen.splice(MAX_CONNECTED - 1)
  chosen.push(...spares.splice(rotation % spares.length, 1))
  return { chosen, spares }
}
