import { lookup } from 'node:dns'
import { BlockList, isIP, type LookupFunction } from 'node:net'
import { bareHost } from '../../../shared/host.ts'

/** Where a host is. No gateway is ever at a `forbidden` one. */
export type Scope = 'loopback' | 'private' | 'public' | 'forbidden'

const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4')

function ranges(...subnets: string[]): BlockList {
  const list = new BlockList()
  for (const [address, bits] of subnets.map((subnet) => subnet.split('/') as [string, string])) {
    list.addSubnet(address, Number(bits), familyOf(address))
  }
  return list
}

/** The first that holds an address decides. An IPv4 range holds its IPv4-mapped IPv6 addresses too. */
const RANGES: [Scope, BlockList][] = [
  ['loopback', ranges('127.0.0.0/8', '::1/128')],
  // Unspecified, link-local, multicast and reserved.
  ['forbidden', ranges('0.0.0.0/8', '169.254.0.0/16', '192.0.0.0/24', '224.0.0.0/3', 'fe80::/9', 'ff00::/8')],
  // The clouds' metadata services that are not link-local.
  ['forbidden', ranges('100.100.100.200/32', '168.63.129.16/32', 'fd00:ec2::/32', 'fd20:ce::/32')],
  // IPv6 addresses that stand for an IPv4 one: compatible, translated, NAT64, Teredo and 6to4.
  ['forbidden', ranges('::/96', '::ffff:0:0:0/96', '64:ff9b::/32', '2001::/32', '2002::/16')],
  ['private', ranges('10.0.0.0/8', '100.64.0.0/10', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7')],
]

/** `host` is an IP address, or a name as `URL.hostname` spells it. A name is judged by its form alone. */
export function scopeOf(host: string): Scope {
  const bare = bareHost(host).toLowerCase().replace(/\.+$/, '')
  if (isIP(bare)) return RANGES.find(([, list]) => list.check(bare, familyOf(bare)))?.[0] ?? 'public'
  if (/(^|\.)localhost$/.test(bare)) return 'loopback'
  // Resolvers read a name that ends in a number as an IPv4 address.
  if (/^$|^(metadata|instance-data)(\.|$)|(^|\.)(\d+|0x[\da-f]*)$/.test(bare)) return 'forbidden'
  return /^[^.]+$|\.(local|lan|home|internal|home\.arpa)$/.test(bare) ? 'private' : 'public'
}

/** A name that others have chosen must not lead nearer to this computer than its form says. */
export const mayResolveTo = (name: string, address: string): boolean =>
  scopeOf(address) === 'public' || (scopeOf(address) === 'private' && scopeOf(name) === 'private')

/** The socket connects to the very address that was judged, so a name cannot change its answer in between. */
export const lookupWithinScope: LookupFunction = (name, options, done) =>
  lookup(name, { ...options, all: true }, (error, found) => {
    const allowed = error ? [] : found.filter(({ address }) => mayResolveTo(name, address))
    if (!allowed[0]) done(error ?? new Error('its name leads to an address that may not be announced'), '')
    else if (options.all) done(null, allowed)
    else done(null, allowed[0].address, allowed[0].family)
  })
