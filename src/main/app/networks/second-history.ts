import { SottoError } from '../../../shared/errors.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { checkInvite } from '../../light/invites/join.ts'
import type { Candidate } from '../../light/second-history/second-history.ts'
import type { App } from '../context.ts'
import type { Network } from './network.ts'

/** The networks whose acceptance is recorded, and that are being closed. */
const accepted = new WeakSet<Network>()

/** As Crockford's base 32 is read: in either case, with O for 0, and I or L for 1. */
const asRead = (code: string) =>
  code
    .toUpperCase()
    .replace(/[\s\p{Pd}]/gu, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1')

/** The newest block, on the computer that makes them. */
function ownBlock(network: Network): LightBlock | undefined {
  const ledger = network.summary().founder ? network.light.renewal.ownLedger : undefined
  return ledger?.block(ledger.height())
}

/** Checked from the genesis, since what this computer trusts may be of the other history. */
async function checkedInvite(app: App, network: Network, link: string, signal: AbortSignal) {
  network.light.secondHistory.assertOpen()
  return checkInvite(link, app.networks.environment(), { signal })
}

export async function candidateFor(
  app: App,
  network: Network,
  { link, signal }: { link: string | undefined; signal: AbortSignal },
): Promise<Candidate> {
  const { secondHistory } = network.light
  if (link !== undefined) return secondHistory.candidateOf(await checkedInvite(app, network, link, signal))
  secondHistory.assertOpen()
  const [block, { url }] = [ownBlock(network), network.nodeStatus()]
  return block && url ? { block, urls: [url], isOwn: true } : secondHistory.latestCandidate(signal)
}

/** Opening the network does the rolling back, so it goes the same way with or without a crash in between. */
async function switchHistory(app: App, network: Network, record: () => void): Promise<Network> {
  if (accepted.has(network)) throw new SottoError('busy', 'A history is being accepted already.')
  record()
  accepted.add(network)
  return app.networks.reopen(network)
}

export async function acceptInvitedHistory(
  app: App,
  network: Network,
  { link, code = '', signal }: { link: string; code?: string; signal: AbortSignal },
): Promise<Network> {
  const invite = await checkedInvite(app, network, link, signal)
  network.light.secondHistory.candidateOf(invite)
  if (asRead(code) !== asRead(invite.preview.code)) {
    const message =
      code.trim() === ''
        ? 'Ask the founder to read you the code of this invite, in person or by telephone.'
        : "This is not that invite's code. Check it with the founder. If it still differs, the invite is not theirs."
    throw new SottoError('wrong_code', message, { field: 'code' })
  }
  if (ownBlock(network) && !network.nodeStatus().hold) {
    throw new SottoError(
      'signs_blocks',
      "This computer signs the network's blocks. Keep its own history, or first stop it signing.",
    )
  }
  return switchHistory(app, network, () => network.light.secondHistory.accept(invite))
}

/** Puts the signer's light node, and so its wallets, on its own ledger. */
export async function acceptOwnHistory(app: App, network: Network): Promise<Network> {
  const block = ownBlock(network)
  if (!block) {
    throw new SottoError('invite_needed', 'Ask the founder for a new invite, and for its code.', {
      field: 'link',
    })
  }
  const problem = network.node?.signer.problem
  if (problem) throw new SottoError('signer_held', problem)
  return switchHistory(app, network, () => network.light.secondHistory.acceptOwn(block))
}

/** The same once the operator has given blocks up, which needs no second word. It gives the network to go on with. */
export async function followOwnLedger(app: App, network: Network): Promise<Network> {
  const block = ownBlock(network)
  const { state, alarm } = network.light.status()
  if (!block || (state === 'halted' && !alarm?.canAccept)) return network
  return switchHistory(app, network, () => network.light.secondHistory.acceptOwn(block))
}
