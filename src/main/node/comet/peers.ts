import { isIP } from 'node:net'
import { parseDhtAddress } from '../../../shared/dht-address.ts'
import { bareHost } from '../../../shared/host.ts'
import type { Genesis } from '../../ledger/genesis/genesis.ts'
import type { Upstream } from '../engines/follower-fetch.ts'

export const MAX_PEERS = 32
export const LOOPBACK = '127.0.0.1'
const PEER = /^([0-9a-f]{40})@([\w.-]{1,253}|\[[0-9a-f:.]+\]):(\d{1,5})$/

export function parsePeer(peer: string) {
  const [, id, host, port] = PEER.exec(peer) ?? []
  return id && Number(port) <= 65535 ? { id, host: bareHost(host!), port: Number(port) } : undefined
}

/** A peer that is reached through the DHT, written `id@dht:key`, with `@relay` after it if it has one. */
export function parseTunnelPeer(peer: string) {
  const address = /^[0-9a-f]{40}@dht:/.test(peer) ? parseDhtAddress(peer.slice(41)) : undefined
  return address && { id: peer.slice(0, 40), ...address }
}

export const idOf = (peer: string) => (parsePeer(peer) ?? parseTunnelPeer(peer))?.id

/** A peer may have one address of each kind. */
export const wayOf = (peer: string) => `${parsePeer(peer) ? 'tcp' : 'dht'} ${idOf(peer)}`

export const isLoopback = (host: string) => /^(localhost|127\.[\d.]+|\[?::1\]?)$/i.test(host)
export const isAnyAddress = (host: string) => host === '0.0.0.0' || host === '::'

export const foundingPeers = ({ charter }: Genesis) =>
  charter.validators.map(({ request }) => request.peerAddress)

/** Where a founder listens. One whose request named another address of loopback, such as [::1], is dialled there. */
export function listenHost(host: string, founders: string[], ownId: string): string {
  const named = founders.map(parsePeer).find((peer) => peer?.id === ownId)?.host ?? ''
  return host === LOOPBACK && isIP(named) && isLoopback(named) ? named : host
}

/**
 * The peers that a provider names. One that listens on every address is reached where the provider is. A provider
 * that nobody vouches for can point at no other IP address than its own.
 */
export async function askForPeers(
  upstream: Upstream,
  isVouched: (url: string) => boolean,
  signal: AbortSignal,
): Promise<string[]> {
  const { result, url } = await upstream.ask('engine_peers', {}, signal)
  const { hostname } = new URL(url)
  return result.peers.flatMap((text) => {
    const peer = parsePeer(text)
    if (!peer) return parseTunnelPeer(text) ? [text] : []
    const isThere = isAnyAddress(peer.host) || peer.host === bareHost(hostname)
    if (!isVouched(url) && !(isThere && isIP(bareHost(hostname)))) return []
    if (isThere) return hostname ? [`${peer.id}@${hostname}:${peer.port}`] : []
    // A distant provider's loopback is not ours.
    return !isLoopback(peer.host) || isLoopback(hostname) ? [text] : []
  })
}

/** The same peers, each at the address that `newer` gives it, if any. */
export const withAddressesFrom = (newer: string[], peers: string[]) =>
  peers.map((peer) => newer.find((each) => wayOf(each) === wayOf(peer)) ?? peer)

/** Well-formed, each way once, and not our own. CometBFT refuses to start on a malformed one. */
export function otherPeers(peers: string[], ownId: string): string[] {
  const seen = new Set<string>()
  return peers
    .filter((peer) => {
      const id = idOf(peer)
      return id !== undefined && id !== ownId && !seen.has(wayOf(peer)) && seen.add(wayOf(peer))
    })
    .slice(0, 2 * MAX_PEERS)
}
