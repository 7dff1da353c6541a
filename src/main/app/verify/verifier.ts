import { formatCount } from '../../../shared/amount.ts'
import type { Call } from '../../../shared/api/method.ts'
import type { Verdict } from '../../../shared/api/proofs.ts'
import { SottoError } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import { type Header, sameHeader } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { AnchorClaim } from '../../verifier/anchor.ts'
import { falseVerdict, type Question, type Report } from '../../verifier/report.ts'
import type { App } from '../context.ts'
import { checkRawTransaction } from './raw-transaction.ts'

const adding = (
  verdict: Verdict,
  list: 'proves' | 'doesNotProve' | 'restsOn',
  sentence: string,
): Verdict => ({
  ...verdict,
  [list]: [...verdict[list], sentence],
})

/** Being offline, halted or out of trust only leaves a question open. */
async function ifReachable<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt
  } catch (error) {
    if (error instanceof SottoError && error.code !== 'cancelled') return undefined
    throw error
  }
}

const OFF_CHAIN = 'That its header is on the chain that this computer follows'
const HEADER_LEFT_OPEN = {
  unheard: `${OFF_CHAIN}: it could not be compared just now.`,
  formerValidators: `${OFF_CHAIN}: only a validator who has left signed at that height.`,
}

/** Follows hashes down to that height, from the nearest header that this computer knows. */
export async function compareHeader(verdict: Verdict, header: Header, light: LightNode) {
  const own = await ifReachable(light.headerAt(header.height))
  if (own && !sameHeader(own.header, header)) {
    const reason = own.isInDoubt
      ? 'A provider shows another header at that height, from the time of a validator who has left.'
      : 'Its header is not the one that this computer has verified at that height.'
    return falseVerdict(verdict.kind, reason)
  }
  return own && !own.isInDoubt
    ? adding(verdict, 'restsOn', 'This computer has verified that same header for itself.')
    : adding(verdict, 'doesNotProve', HEADER_LEFT_OPEN[own ? 'formerValidators' : 'unheard'])
}

async function compareAnchor(verdict: Verdict, claim: AnchorClaim, light: LightNode, signal: AbortSignal) {
  const { header } = claim
  if (header.height > light.tip().height + 1) await ifReachable(light.sync(signal))
  const { alarm } = light.status()
  if (alarm?.kind === 'fraud' && header.height > alarm.height) {
    return falseVerdict(
      verdict.kind,
      `It rests on a ledger that is proven wrong from block ${formatCount(alarm.height)} on.`,
    )
  }
  const standing = await ifReachable(light.standingOf(claim))
  if (standing?.ledger === 'other')
    return falseVerdict(
      verdict.kind,
      'Its ledger is not the one that this computer has verified at that height.',
    )
  if (standing?.ledger !== 'same') return unlessAborted(compareHeader(verdict, header, light), signal)
  const held = adding(
    verdict,
    'restsOn',
    "This computer's own ledger holds the same transactions up to that block.",
  )
  if (standing.header === 'unsettled') return unlessAborted(compareHeader(held, header, light), signal)
  if (standing.header !== 'presentValidators')
    return adding(held, 'doesNotProve', HEADER_LEFT_OPEN[standing.header])
  return adding(
    adding(
      held,
      'restsOn',
      'Validators that still sign for this network signed its header, and no provider shows another.',
    ),
    'doesNotProve',
    'That those validators signed no second header at that height.',
  )
}

async function reportFault(
  verdict: Verdict,
  fault: Extract<Question, { about: 'fault' }>,
  light: LightNode,
): Promise<Verdict> {
  if (!sameBytes(fault.genesisHash, light.genesisHash)) {
    return falseVerdict(verdict.kind, "It rests on another genesis than this network's.")
  }
  return (await light.reportFault(fault.json))
    ? adding(
        verdict,
        'proves',
        'It is the chain that this computer follows, which is now halted at the last good block.',
      )
    : adding(
        verdict,
        'doesNotProve',
        'Anything about the chain that this computer follows: these headers are not on it.',
      )
}

function nameSigners(verdict: Verdict, keys: Uint8Array[], light: LightNode): Verdict {
  const isSitting = (key: Uint8Array) =>
    light.trusted.nextValidators.some(({ consensusKey }) => sameBytes(consensusKey, key))
  return keys.some(isSitting)
    ? adding(verdict, 'proves', 'A validator that still signs for this network is among them.')
    : adding(verdict, 'doesNotProve', 'That any validator that still signs for this network took part.')
}

const NOT_JOINED = {
  header:
    'That this is the network you have in mind, or that its later validators agree. This computer has not joined it, and anyone can found one of any name: compare the network id with one that you trust.',
  others: "That these are a network's real validators: this computer has not joined that network.",
}

async function answer(app: App, verdict: Verdict, question: Question, signal: AbortSignal): Promise<Verdict> {
  const lights = app.networks.all().map(({ light }) => light)
  if (question.about === 'transaction') {
    return checkRawTransaction(question.bytes, {
      lights,
      catchUp: async (light) => void (await ifReachable(light.sync(signal))),
      checkProofs: (tasks) => app.workers.run('checkProofs', tasks, { signal }),
    })
  }
  const { chainId } = question.about === 'header' ? question.header : question
  const light = lights.find((each) => each.chainId === chainId)
  // A chain id does not cover the allocations, so anyone can write a genesis that an honest first header belies.
  if (!light && question.about === 'fault' && question.height === 0) {
    const message =
      'A proof about a genesis can be checked only against the real one. Join that network first.'
    throw new SottoError('unreadable_without_network', message, { field: 'file' })
  }
  if (!light)
    return adding(verdict, 'doesNotProve', NOT_JOINED[question.about === 'header' ? 'header' : 'others'])
  switch (question.about) {
    case 'header':
      return compareAnchor(verdict, question, light, signal)
    case 'fault':
      return reportFault(verdict, question, light)
    case 'signers':
      return nameSigners(verdict, question.keys, light)
  }
}

/** Checks the files in a worker, then holds each against its network if this computer has joined it. */
export async function verifyFiles(
  app: App,
  files: Uint8Array[],
  { signal, progress }: Call,
): Promise<Verdict[]> {
  const reports: Report[] = await app.workers.run('checkFiles', files, {
    signal,
    onProgress: ({ done, total }) => progress('Checking', done, total),
  })
  const verdicts: Verdict[] = []
  for (const { question, ...verdict } of reports) {
    verdicts.push(question ? await answer(app, verdict, question, signal) : verdict)
  }
  return verdicts
}
