import { setTimeout as pause } from 'node:timers/promises'
import type { z } from 'zod'
import type { Call } from '../../../shared/api/method.ts'
import type { Hold, Recovery, signerMethods } from '../../../shared/api/signer.ts'
import { SottoError } from '../../../shared/errors.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import { holdAsRecovered } from '../../node/signer/signer-file.ts'
import type { App } from '../context.ts'
import { restoreServing } from '../copies/backup.ts'
import { keepUp } from '../copies/own-copy.ts'
import type { Network } from './network.ts'
import type { OwnNode } from './own-node.ts'
import { followOwnLedger } from './second-history.ts'
import { laterSignerKeys, nextSignerKeys, type Operator, signerKeysOf, signersIn } from './signer-keys.ts'

const LOOK_MS = 100
/** Catching up is waited for as long as blocks come at least this often. */
const STALL_MS = 10_000
/** A signer that is released first asks its providers, for up to 5 s. */
const START_MS = 15_000

type RecoverParams = z.output<(typeof signerMethods)['network.recover']['params']>

export const hasKey = ({ node }: Network) => !!node && (node.isPrincipal || node.signer.hasSigningKey)

function standingOf(node: OwnNode): Recovery {
  const { signing, hold } = node.status()
  return { signing, height: node.archive.height, hold }
}

/** Makes this computer a full node with those keys, held until its operator's word. */
async function takeKeys(network: Network, keys: NodeKeys): Promise<void> {
  await network.restartNode(() => {
    holdAsRecovered(network.folder)
    network.replaceKeys(keys)
  })
}

/** Waits for `isDone`, or until the node is stopped. */
async function until(network: Network, signal: AbortSignal, isDone: () => boolean): Promise<void> {
  for (const { node } = network; ; await pause(LOOK_MS)) {
    if (signal.aborted || network.node !== node)
      throw new SottoError('cancelled', 'The recovery was interrupted. It can be taken up again.')
    if (isDone()) return
  }
}

/** Gives members time to connect, and waits for as long as their blocks keep coming. */
async function gather(network: Network, node: OwnNode, waitSeconds: number, { signal, progress }: Call) {
  const { signer } = node
  if (!signer.hold || signer.hold.reason === 'clock') return
  await network.light.sync(signal).catch(() => {})
  // Nobody can know the way to a new computer that is not shared yet.
  const { sharedAt, anywhere } = node.status()
  const isAwaited = signer.hold?.reason !== 'recovered' || anywhere || sharedAt.length > 0
  let last = { height: -1, at: 0 }
  await until(network, signal, () => {
    const { hold, waited, wantedHeight } = signer
    if (!hold || hold.reason === 'clock') return true
    if (hold.height !== last.height) last = { height: hold.height, at: performance.now() }
    // A history that was signed here has no more blocks with members, but one that is being recovered may.
    const isWhole = hold.reason === 'forked' && signer.hasSignedHere
    if (wantedHeight !== null && performance.now() - last.at < STALL_MS) {
      progress('Fetching the ledger from members', hold.height, wantedHeight)
    } else if (isAwaited && !isWhole && !signer.hasHeardAllCopies && waited < waitSeconds * 1000) {
      progress('Waiting for members to connect', Math.floor(waited / 1000), waitSeconds)
    } else return true
    return false
  })
}

async function assertNoOtherSigner(network: Network, { signer }: OwnNode): Promise<void> {
  await network.reporter.refresh()
  if (!network.reporter.knowsOfSigner && !signer.isRivalHeard) return
  throw new SottoError(
    'signer_running',
    'Another computer seems to be signing this network\'s blocks, and two would split it. Stop that one first: "Stop signing here" under Network, This computer, or "sotto node stand-by". Then wait half a minute. To leave the signing to it, do the same here.',
  )
}

/** An old ledger still names a former signer, which no word may bring back. */
function assertNotMoved(network: Network, { consensusKey, signer }: OwnNode): void {
  const signs = nextSignerKeys(network).some((key) => sameBytes(key, consensusKey))
  const hasSignedLater = (signer.wantedHeight ?? 0) > network.light.trusted.height
  if (signs || hasSignedLater) return
  throw new SottoError(
    'signer_moved',
    "The signing has moved to another operator, so this computer's key signs no more blocks. It follows again once it has fetched the ledger.",
  )
}

async function operatorOf(app: App, name: string, network: Network): Promise<Operator> {
  const needsScan = laterSignerKeys(network).length > 0 && network.light.status().height > 0
  const session = needsScan
    ? await app.wallets.session({ wallet: name, network: network.id }).current()
    : undefined
  return { wallet: app.wallets.get(name), stakes: session?.stakes }
}

/** A word on the ledger is none on the clock, nor on a second history that came to light after it was given. */
const questionOf = (reason: Hold['reason'] | undefined) =>
  reason === 'clock' || reason === 'forked' || !reason ? reason : 'ledger'

/** Takes this computer as far towards signing again as is safe, and the last step only on the operator's word. */
export async function recover(app: App, params: RecoverParams, call: Call): Promise<Recovery> {
  const network = app.networks.get(params.network)
  if (!hasKey(network)) {
    if (params.wallet === undefined) {
      const message =
        "This computer lacks the network's signing key. Name the founder's wallet, or that of whoever took the signing over, which gives it back."
      throw new SottoError('wallet_needed', message, { field: 'wallet' })
    }
    // Who signs now decides whose key is wanted.
    await network.light.sync(call.signal).catch(() => {})
    const operator = await operatorOf(app, params.wallet, network)
    const keys = await signerKeysOf(operator, network, params)
    await restoreServing(operator.wallet, network)
    await takeKeys(network, keys)
    // A signer that took over and made no block is known as one only to a ledger that has come that far.
    if (network.node && !hasKey(network)) await keepUp(network.light, network.node, call)
  } else if (network.node?.isStandingBy && network.node.dht.isOn) {
    // Members look for the signer under the key that a standby has let go of, and may have later blocks to show.
    await network.light.sync(call.signal).catch(() => {})
    await network.reporter.refresh()
    if (!network.reporter.knowsOfSigner) network.node?.signer.recall()
  }
  const { node } = network
  if (!node) throw new SottoError('node_failed', network.nodeStatus().problem ?? 'The full node has stopped.')
  const answered = questionOf(params.reason ?? node.signer.hold?.reason)
  await gather(network, node, params.waitSeconds, call)
  const question = questionOf(node.signer.hold?.reason)
  const isEmbedded = network.light.engine() === 'embedded'
  let awaitedHeight = 0
  let hasAbandoned = false
  if (params.confirm && question && (question === answered || (params.abandon && question !== 'clock'))) {
    if (isEmbedded) assertNotMoved(network, node)
    if (question === 'ledger' && isEmbedded && !params.abandon) await assertNoOtherSigner(network, node)
    // The word for the clock is not stored, so a command must not end before the block that needs it.
    if (question === 'clock' && isEmbedded) awaitedHeight = node.archive.height + 1
    if (questionOf(node.signer.hold?.reason) === question) {
      node.signer.resume(params)
      hasAbandoned = question === 'forked' || (params.abandon && question !== 'clock')
    }
  }
  const deadline = performance.now() + START_MS
  const hasStarted = () => node.status().signing && node.archive.height >= awaitedHeight
  await until(network, call.signal, () => !!node.signer.hold || hasStarted() || performance.now() > deadline)
  const current = hasAbandoned ? await followOwnLedger(app, network) : network
  await current.light.sync(call.signal).catch(() => {})
  return standingOf(current.node ?? node)
}

export async function canRecover(app: App, wallet: string, network: Network) {
  const signers = hasKey(network) ? [] : signersIn(await operatorOf(app, wallet, network), network)
  const { reporter, light, node } = network
  const looksAlive = !hasKey(network) && ['connecting', 'syncing', 'verified'].includes(light.status().state)
  return {
    canRecover: signers.some(({ consensusKey }) => !node || !sameBytes(consensusKey, node.consensusKey)),
    isSignedElsewhere: reporter.isInformed ? reporter.knowsOfSigner : looksAlive,
  }
}

export function standBy({ node }: Network): Recovery {
  if (!node?.signer.hasSigningKey)
    throw new SottoError('not_a_signer', "This computer does not sign this network's blocks.")
  node.signer.standBy()
  return standingOf(node)
}
