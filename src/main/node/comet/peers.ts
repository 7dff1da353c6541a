import { isIP } from 'node:net'
import { bareHost } from '../../../shared/host.ts'
import type { Genesis } from '../../ledger/genesis/genesis.ts'
import type { Upstream } from '../engines/follower.ts'

export const MAX_PEERS = 32
export const LOOPBACK = '127.0.0.1'
const PEER = /^([0-9a-f]{40})@([\w.-]{1,253}|\[[0-9a-f:.]+\]):(\d{1,5})$/

export function parsePeer(peer: string) {
  const [, id, host, port] = PEER.exec(peer) ?? []
  return id && Number(port) <= 65535 ? { id, host: bareHost(host!), port: Number(port) } : undefined
}

export const isLoopback = (host: string) => /^(localhost|127\.[\d.]+|\[?::1\]?)$/i.test(host)
export const isAnyAddress = (host: string) => host === '0.0.0.0' || host === '::'

export const foundingPeers = ({ charter }: Genesis) =>
  charter.validators.map(({ request }) => request.peerAddress)

/** Where a founder listens. One whose request named another address of loopback, such as [::1], is dialled there. */
export function listenHost(host: string, founders: string[], ownId: string): string {
  const named = founders.map(parsePeer).find((peer) => peer?.id === ownId)?.host ?? ''
  return host === LOOPBACK && isIP(named) && isLoopback(named) ? named : host
}

/** The peers that a provider names. One that listens on every address is reached where the provider is. */
export async function askForPeers(upstream: Upstream, signal: AbortSignal): Promise<string[]> {
  const { result, url } = await upstream.ask('engine_peers', {}, signal)
  const { hostname } = new URL(url)
  return result.peers.flatMap((text) => {
    const peer = parsePeer(text)
    if (peer && isAnyAddress(peer.host)) return [`${peer.id}@${hostname}:${peer.port}`]
    // A distant provider's loopback is not ours.
    return peer && (!isLoopback(peer.host) || isLoopback(hostname)) ? [text] : []
  })
}

/** The same peers, each at the address that `newer` gives it, if any. */
export const withAddressesFrom = (newer: string[], peers: string[]) =>
  peers.map((peer) => newer.find((each) => parsePeer(each)?.id === parsePeer(peer)?.id) ?? peer)

/** Well-formed, each id once, and not our own. CometBFT refuses to start on a malformed one. */
export function otherPeers(peers: string[], ownId: string): string[] {
  const seen = new Set([ownId])
  return peers
    .filter((peer) => {
      const id = parsePeer(peer)?.id
      return id !== undefined && !seen.has(id) && seen.add(id)
    })
    .slice(0, 2 * MAX_PEERS)
}
