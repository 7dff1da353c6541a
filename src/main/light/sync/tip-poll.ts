import type { SignedHeader } from '../../ledger/consensus/commit.ts'
import type { RouteResult } from '../../ledger/gateway-protocol.ts'
import type { Gateway } from '../providers/gateway.ts'
import type { Peer } from '../providers/peer.ts'
import { ProviderError } from '../providers/provider-error.ts'
import type { Providers } from '../providers/providers.ts'
import { waitAtMost } from '../repeater.ts'

/** The part of the grace that announced providers get while a vouched one is waited for. */
const STRANGERS_SHARE = 1 / 5

/** What one provider claims to have. */
export interface Tip {
  peer: Peer
  gateway: Gateway
  signed: SignedHeader
  faultProofs: RouteResult<'fault_proofs'>['proofs']
}

/** Asks all providers for their newest header, without letting a slow one hold up the rest. */
export class TipPoll {
  readonly #providers: Providers
  readonly #grace: number
  readonly #asking = new Map<Peer, Promise<void>>()
  /** An answer that comes too late for one round serves in the next. */
  readonly #answers = new Map<Peer, Tip>()

  constructor(providers: Providers, grace: number) {
    this.#providers = providers
    this.#grace = grace
  }

  /** Highest first, and among equals the best provider first. */
  async take(): Promise<Tip[]> {
    const peers = this.#providers.due()
    const awaited = peers.filter((peer) => peer.failures === 0 && !this.#asking.has(peer))
    const answers = new Map(peers.map((peer) => [peer, this.#asking.get(peer) ?? this.#ask(peer)]))
    await Promise.any(answers.values()).catch(({ errors }: AggregateError) => {
      const bug = errors.find((error) => !(error instanceof ProviderError))
      if (bug) throw bug
    })
    const hasVouched = awaited.some((peer) => peer.isVouched)
    const graceOf = (peer: Peer) => this.#grace * (hasVouched && !peer.isVouched ? STRANGERS_SHARE : 1)
    await Promise.all(awaited.map((peer) => waitAtMost(graceOf(peer), [answers.get(peer)])))
    const tips = peers.flatMap((peer) => (peer.state === 'connected' && this.#answers.get(peer)) || [])
    this.#answers.clear()
    return tips.sort((a, b) => b.signed.header.height - a.signed.header.height)
  }

  #ask(peer: Peer): Promise<void> {
    const asking = this.#providers
      .use(peer, async (gateway) => {
        const started = performance.now()
        const [signed, { proofs }] = await Promise.all([
          gateway.signedHeader(),
          gateway.ask('fault_proofs', {}),
        ])
        peer.latency = Math.round(performance.now() - started)
        this.#answers.set(peer, { peer, gateway, signed, faultProofs: proofs })
      })
      .catch((error: unknown) => {
        this.#providers.backOff(peer)
        throw error
      })
      .finally(() => this.#asking.delete(peer))
    this.#asking.set(peer, asking)
    return asking
  }
}
