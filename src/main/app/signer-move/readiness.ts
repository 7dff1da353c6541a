// Whether this computer can sign for the network. Once it has accepted, no other can.
import { formatCount } from '../../../shared/amount.ts'
import type { MoveCheck } from '../../../shared/api/signer-move.ts'
import { isDhtAddress } from '../../../shared/dht-address.ts'
import { canonicalUrl } from '../../light/gateways/dialling.ts'
import { backupFinding, bad, type Finding, good, warn } from '../copies/health.ts'
import { reachOf } from '../networks/invites.ts'
import type { Network } from '../networks/network.ts'
import type { OwnNode } from '../networks/own-node.ts'

/** A follower has a block a moment after the light node has its header. */
const MAX_LAG_BLOCKS = 3

type Route = 'dht' | 'public' | 'lan'

function routesOf(urls: string[]): Set<Route> {
  const known = urls.flatMap((url) => canonicalUrl(url) ?? []).filter((url) => reachOf(url) !== 'computer')
  return new Set(known.map((url) => (isDhtAddress(url) ? 'dht' : reachOf(url) === 'lan' ? 'lan' : 'public')))
}

function follows({ light }: Network, node: OwnNode): Finding {
  const { problem, running } = node.status()
  const { state, reason } = light.status()
  if (state !== 'verified')
    return bad(
      reason ?? 'The network has not been verified yet.',
      'Wait until it is up to date, and check the clock.',
    )
  if (problem || !running) return bad(problem ?? 'The full node has stopped.', null)
  const [have, want] = [node.archive.height, light.trusted.height]
  return have + MAX_LAG_BLOCKS < want
    ? bad(
        `The full node has ${formatCount(have)} of ${formatCount(want)} blocks.`,
        'Wait until it has caught up.',
      )
    : good('This computer has the whole ledger, and keeps up.')
}

const holdsKey = ({ signer }: OwnNode): Finding =>
  signer.wouldBeHeld
    ? warn(
        "This computer has the validator's key, but its Sotto folder was copied or restored, or it stood by.",
        'Make sure that no other computer runs with this key. After you accept, payments wait until you confirm that here.',
      )
    : good("This computer has the validator's key.")

/** Members use the DHT only if their invite did, so a new signer must be reached in the ways that the present one is. */
export function reachFinding(own: string[], signers: string[], connected: number): Finding {
  const [ours, theirs] = [routesOf(own), routesOf(signers)]
  if (theirs.has('dht') && !ours.has('dht')) {
    const summary =
      'Members reach the present signer from anywhere, but this computer is not shared anywhere.'
    return (ours.has('public') ? warn : bad)(
      summary,
      'Turn on "Share it anywhere", under Network, This computer.',
    )
  }
  if (theirs.has('public') && !ours.has('public')) {
    return (theirs.has('dht') ? warn : bad)(
      'Members reach the present signer at a public address, and this computer has none.',
      'Give it one, as the setting node.publicUrl. Or share both computers anywhere, and send those members new invites.',
    )
  }
  const share = 'Turn on "Share this network", under Network, This computer.'
  if (ours.size === 0) return (theirs.size > 0 ? bad : warn)('No other computer can find this one.', share)
  if (connected === 0) {
    return warn(
      'This computer is shared, but no other has connected to it yet.',
      "The present signer's should within a minute. If it does not, members may not get through either.",
    )
  }
  return good(
    `${connected === 1 ? 'Another computer has' : `${formatCount(connected)} computers have`} connected to this one.`,
  )
}

function reachable({ light }: Network, node: OwnNode): Finding {
  const { dhtProblem, dhtAddress, sharedAt } = node.status()
  if (dhtProblem) return bad('Members in other places cannot find this computer.', dhtProblem)
  const signers = light.directory.addressesOf(light.trusted.nextValidators[0]!.consensusKey)
  return reachFinding([dhtAddress ?? [], sharedAt].flat(), signers, node.signer.members.count)
}

export function readinessOf(network: Network, node: OwnNode): MoveCheck[] {
  return [
    { check: 'node', ...follows(network, node) },
    { check: 'key', ...holdsKey(node) },
    { check: 'reachable', ...reachable(network, node) },
    { check: 'backup', ...backupFinding(network) },
  ]
}
