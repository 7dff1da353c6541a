import { formatCount } from '../../../shared/amount.ts'
import type { SignerMove } from '../../../shared/api/signer-move.ts'
import { formatDate } from '../../../shared/time.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { reachOf } from '../networks/invites.ts'
import type { Network } from '../networks/network.ts'

const keepOn = (why: string) => ({ safe: false, message: `Keep this computer on, with Sotto open. ${why}` })
const safe = (more = '') => ({ safe: true, message: `This computer can be switched off for good.${more}` })

/** Whether the network can do without a former signer's computer. Null on any other. */
export function switchOffAdvice({ node, light }: Network, now: number): SignerMove['switchOff'] {
  const last = node?.signer.lastHeight
  if (!node || last === undefined || node.signer.hasSigningKey) return null
  if (node.signer.awaitsSuccessor)
    return keepOn('It has seen no block by the new signer yet, which needs the last one from here.')
  if (node.backlog > 0)
    return keepOn(`It is passing on the payments that waited here: ${formatCount(node.backlog)} to go.`)
  const { anywhere, sharedAt } = node.status()
  if (anywhere && !node.succession.isHandedOver) {
    return keepOn(
      "Members who have been away know only its address, which the new signer's computer has not taken over yet. That one must be shared anywhere.",
    )
  }
  // Later than this, a member who keeps no full copy needs a new invite in any case.
  const until = toMilliseconds(node.archive.meta(last)!.header.time) + light.parameters().trustingPeriod
  const isOnlyWay = anywhere ? sharedAt.some((url) => reachOf(url) === 'anywhere') : sharedAt.length > 0
  if (isOnlyWay && now < until) {
    return keepOn(
      `Members learn the new address from it when they next open Sotto. Switch it off once each has, or on ${formatDate(until)}. Anyone who comes later may need a new invite.`,
    )
  }
  if (!anywhere) return safe()
  const local = ' Only a member who was invited for this local network alone may need a new invite.'
  return safe(
    ` Members who have been away will find the new signer's at its address.${sharedAt.length > 0 ? local : ''}`,
  )
}
