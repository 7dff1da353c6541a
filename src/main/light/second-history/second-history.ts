import { existsSync, readFileSync } from 'node:fs'
import { SottoError } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader } from '../../ledger/consensus/header.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { flawOf } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { contradict } from '../../verifier/kinds/double-signing.ts'
import type { LightEnvironment } from '../environment.ts'
import type { CheckedInvite } from '../invites/join.ts'
import type { Parts } from '../parts.ts'
import { newRecord, type Peer } from '../providers/peer.ts'
import { ProviderError } from '../providers/provider-error.ts'
import { Providers } from '../providers/providers.ts'
import { StreamStore } from '../store/stream-store.ts'
import type { TrustFiles } from '../store/trust-files.ts'
import { outage } from '../sync/outage.ts'
import type { Tip } from '../sync/tip-poll.ts'
import { isByPresentValidators } from '../sync/witnesses.ts'
import { fetchRivalStream } from './rival-stream.ts'
import { abandonedPath, keepEvidence, RIVAL_STREAM } from './rollback.ts'

type HistoryParts = Pick<Parts, 'env' | 'origin' | 'chain' | 'providers' | 'alarms' | 'rules'>

/** A header of one of the histories, and who serves it. */
export interface Candidate {
  block: LightBlock
  urls: string[]
  /** This computer serves it, so no proxy is used. */
  isOwn?: boolean
}

const refuseInvite = (code: string, message: string) => new SottoError(code, message, { field: 'link' })

/** The way out of a halt for two histories by one signer: look at the other, accept it, and keep to it. */
export class SecondHistory {
  readonly #parts: HistoryParts
  readonly #files: TrustFiles
  /** The providers that have shown the accepted history. */
  readonly #caughtUp = new WeakSet<Peer>()
  #looking: Promise<unknown> = Promise.resolve()

  constructor(parts: HistoryParts, files: TrustFiles) {
    this.#parts = parts
    this.#files = files
  }

  get hasAccepted(): boolean {
    return this.#files.trust.accepted !== undefined
  }

  /** Members who have not accepted yet still serve the history that was given up. That is no offence, and no news. */
  withoutAbandoned(tips: Tip[]): Tip[] {
    const { chain, providers } = this.#parts
    const { accepted } = this.#files.trust
    if (!accepted) return tips
    return tips.filter(({ peer, signed: { header } }) => {
      const isKnown = sameBytes(chain.hashAt(header.height) ?? new Uint8Array(), hashHeader(header))
      if (isKnown || providers.isOwn(peer) || toMilliseconds(header.time) > accepted.until) {
        return this.#caughtUp.add(peer)
      }
      this.#caughtUp.delete(peer)
      providers.recordFailure(peer, new ProviderError('unavailable', 'does not have the new history yet'))
      providers.backOff(peer)
      return false
    })
  }

  /** Whether this computer's full copy may take blocks from that provider. */
  mayCopyFrom(peer: Peer): boolean {
    return !this.hasAccepted || this.#caughtUp.has(peer) || this.#parts.alarms.halt !== undefined
  }

  /** An invite that is no higher than the trusted header is otherwise ignored. */
  noticeInvite({ block }: CheckedInvite): void {
    const { chain, alarms } = this.#parts
    const ours = chain.block(block.header.height) ?? chain.newest
    const isAbandoned = toMilliseconds(block.header.time) <= (this.#files.trust.accepted?.until ?? 0)
    if (ours && !isAbandoned && contradict(ours.header, block.header) && isByPresentValidators(chain, block))
      alarms.fork(ours, block)
  }

  /** Throws unless there is a second history to accept. */
  assertOpen(): void {
    this.#evidence()
  }

  /** The history that an invite leads to. One from before the two parted would settle nothing. */
  candidateOf({ genesis, block, preview }: CheckedInvite): Candidate {
    const { origin, chain } = this.#parts
    const evidence = this.#evidence()
    if (!sameBytes(genesis, origin.bytes))
      throw refuseInvite('wrong_network', "This invite is for another network. Ask this one's founder.")
    const { time } = block.header
    if (time < chain.trusted.time || evidence.every(({ header }) => time < header.time)) {
      const message = 'This invite is too old to say which history is in use. Ask the founder for a new one.'
      throw refuseInvite('stale_invite', message)
    }
    return { block, urls: preview.providers }
  }

  /** The history that was signed last, of those that the providers show. */
  async latestCandidate(signal: AbortSignal): Promise<Candidate> {
    const { providers, chain, origin } = this.#parts
    const [signedLast] = this.#evidence().toSorted((a, b) => Number(b.header.time - a.header.time))
    const ask = async (peer: Peer) => {
      const block = await providers.tryUse(peer, (gateway) => gateway.lightBlock())
      const isSigned = block?.header.chainId === origin.chainId && !flawOf(block)
      const isLate = isSigned && block.header.time >= signedLast!.header.time
      return isLate && isByPresentValidators(chain, block) ? [{ block, urls: [peer.url] }] : []
    }
    const shown = (await unlessAborted(Promise.all(providers.usable().map(ask)), signal)).flat()
    const [latest] = shown.sort((a, b) => Number(b.block.header.time - a.block.header.time))
    if (!latest) throw outage(providers)
    return latest
  }

  /** Lets `read` see the verified stream of that history. Nothing that is trusted changes. */
  look<T>(
    { block, urls, isOwn }: Candidate,
    { env, signal }: { env: LightEnvironment; signal: AbortSignal },
    read: (stream: StreamStore) => Promise<T>,
  ) {
    const { origin } = this.#parts
    const looked = this.#looking.then(async () => {
      const stream = new StreamStore(this.#files.path(RIVAL_STREAM), origin.chainId, () => {})
      const route = { ...env, proxy: isOwn ? undefined : env.proxy, extraProviders: [] }
      const providers = new Providers(origin, urls.map(newRecord), route, { save() {}, trigger() {} })
      try {
        const fetched = providers.useAny((gateway) =>
          fetchRivalStream(this.#parts, stream, { block, gateway, signal }),
        )
        await unlessAborted(fetched, signal)
        return await read(stream)
      } finally {
        providers.close()
        stream.close()
      }
    })
    this.#looking = looked.catch(() => {})
    return looked
  }

  /** Records the member's word, which takes effect when the light node is next opened. */
  accept(invite: CheckedInvite): void {
    const { block, urls } = this.candidateOf(invite)
    const { providers } = this.#parts
    for (const url of urls) providers.add(url, 'invite')
    // While this computer held to the old history, the new one's blocks passed for false answers.
    for (const { url, offences } of providers.list())
      if (urls.includes(url) && offences.length > 0) providers.unban(url)
    this.#record(block, toMilliseconds(block.header.time), { dropsCopy: true })
  }

  /** The same for the signer, whose own ledger is the history from now on. */
  acceptOwn(block: LightBlock): void {
    if (this.#parts.alarms.halt) this.assertOpen()
    const until = Math.max(this.#parts.env.now(), toMilliseconds(block.header.time))
    this.#record(block, until, { dropsCopy: false })
  }

  /** Has `move` set a full copy of the history that was given up aside, once. */
  retireCopy(move: (keptPath: (name: string) => string) => void): void {
    const { accepted } = this.#files.trust
    if (!accepted?.dropsCopy) return
    move((name) => abandonedPath(this.#files, accepted.until, name))
    this.#files.update({ accepted: { ...accepted, dropsCopy: false } })
  }

  /** Of the last halt that was lifted. */
  keptEvidence(): { name: string; bytes: Uint8Array } | undefined {
    const { accepted } = this.#files.trust
    const path = accepted && abandonedPath(this.#files, accepted.until, 'evidence.json')
    return path && existsSync(path) ? { name: 'second-history.json', bytes: readFileSync(path) } : undefined
  }

  #record(anchor: LightBlock, until: number, { dropsCopy }: { dropsCopy: boolean }): void {
    keepEvidence(this.#files, until)
    this.#files.update({ accepted: { until, anchor, dropsCopy } })
  }

  /** The two blocks behind the halt. Throws unless it is one that accepting may lift. */
  #evidence(): LightBlock[] {
    const { halt, rivals } = this.#parts.alarms
    if (rivals) return rivals
    if (!halt) throw new SottoError('no_second_history', 'This computer has seen only one history.')
    throw new SottoError('halted', `Accepting a history cannot lift this halt. ${halt.message}`)
  }
}
