import { SottoError } from '../../shared/errors.ts'

/** Set to anything, it makes the library's public bootstrap nodes an error. Tests and benchmarks set it. */
const NO_PUBLIC_DHT = 'SOTTO_NO_PUBLIC_DHT'

export interface DhtSettings {
  /** Each as `host:port`. */
  bootstrap: string[]
  /** The relay for what this computer serves. */
  relay: { key: string; via: string } | null
  hasProxy: boolean
}

/** The nodes by which to enter the DHT. None means the public ones. Throws if the DHT may not be used. */
export function entryNodes({ bootstrap, hasProxy }: DhtSettings, via: string | null): string[] {
  if (hasProxy) {
    throw new SottoError(
      'dht_with_proxy',
      "A proxy is set, so Sotto stays off the DHT, whose nodes would see this computer's IP address. Clear the proxy, or use an address that the proxy can reach.",
    )
  }
  const nodes = [...new Set(via ? [via, ...bootstrap] : bootstrap)]
  if (nodes.length === 0 && process.env[NO_PUBLIC_DHT]) {
    throw new SottoError(
      'no_bootstrap',
      `${NO_PUBLIC_DHT} forbids the DHT's public bootstrap nodes. Name your own in the setting dht.bootstrap.`,
    )
  }
  return nodes
}

/** A DHT on this computer needs no socket that others can reach. */
export const bindHostFor = (nodes: string[]): string =>
  nodes.length > 0 && nodes.every((node) => /^(127(\.\d+){3}|localhost):/.test(node))
    ? '127.0.0.1'
    : '0.0.0.0'
