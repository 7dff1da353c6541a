import { hasCode, SottoError } from '../../../shared/errors.ts'
import type { Announcement } from '../../ledger/announcement.ts'
import { type LightEnvironment, timingOf } from '../environment.ts'
import type { Gateway } from '../providers/gateway.ts'
import type { Peer } from '../providers/peer.ts'
import { offence, ProviderError } from '../providers/provider-error.ts'
import type { Providers } from '../providers/providers.ts'
import { waitAtMost } from '../repeater.ts'

/** A provider that declines, as one from before announcements does, is left alone for so many polls. */
const POLLS_AFTER_REFUSAL = 6

/** What has passed on one connection. */
interface ExchangeState {
  tag?: Uint8Array
  told?: Announcement
  askAt: number
  tellAt: number
  isBusy: boolean
}

interface Hooks {
  own(): Announcement | undefined
  /** Throws why it is refused. `isSelf` says that the provider gave it as its own. */
  take(bytes: Uint8Array, from: Peer, isSelf: boolean): void
}

/** Hands this computer's announcement to the providers that it is connected to, and fetches those that they hold. */
export class Exchange {
  readonly #providers: Providers
  readonly #env: LightEnvironment
  readonly #hooks: Hooks
  readonly #states = new WeakMap<Gateway, ExchangeState>()

  constructor(providers: Providers, env: LightEnvironment, hooks: Hooks) {
    this.#providers = providers
    this.#env = env
    this.#hooks = hooks
  }

  /** Waits briefly, so that a command which runs one round still learns; for strangers, only if they are all. */
  async round(): Promise<void> {
    const connected = this.#providers.usable().filter((peer) => peer.connection)
    const hasVouched = connected.some((peer) => peer.isVouched)
    const awaited = connected.flatMap((peer) => {
      if (this.#providers.isOwn(peer)) return []
      const exchanging = this.#exchange(peer, peer.connection!).catch((err: unknown) =>
        this.#env.log.error({ err }, 'Announcements could not be exchanged'),
      )
      return peer.isVouched || !hasVouched ? [exchanging] : []
    })
    await waitAtMost(timingOf(this.#env).grace, awaited)
  }

  async #exchange(peer: Peer, gateway: Gateway): Promise<void> {
    const state = this.#states.get(gateway) ?? { askAt: 0, tellAt: 0, isBusy: false }
    if (state.isBusy) return
    this.#states.set(gateway, Object.assign(state, { isBusy: true }))
    try {
      await this.#tell(peer, gateway, state)
      await this.#ask(peer, gateway, state)
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error
      if (error.kind === 'offence') this.#providers.recordFailure(peer, error)
      state.askAt = this.#afterRefusal()
    } finally {
      state.isBusy = false
    }
  }

  async #tell(peer: Peer, gateway: Gateway, state: ExchangeState): Promise<void> {
    const own = this.#hooks.own()
    if (!own || own === state.told || performance.now() < state.tellAt) return
    try {
      await gateway.ask('announce', { announcement: own.bytes })
      state.told = own
    } catch (error) {
      if (!(error instanceof ProviderError) || error.kind !== 'unavailable') throw error
      const entry = { provider: peer.url, reason: error.message }
      if (state.tellAt === 0) this.#env.log.info(entry, "A provider did not take this gateway's announcement")
      state.tellAt = this.#afterRefusal()
    }
  }

  async #ask(peer: Peer, gateway: Gateway, state: ExchangeState): Promise<void> {
    if (performance.now() < state.askAt) return
    state.askAt = performance.now() + timingOf(this.#env).poll / 2
    const { tag, own, others } = await gateway.ask('announcements', { unless: state.tag })
    state.tag = tag
    // Its best come first, and a full store keeps what came last.
    for (const bytes of others.toReversed()) this.#take(bytes, peer, false)
    if (own) this.#take(own, peer, true)
  }

  #take(bytes: Uint8Array, peer: Peer, isSelf: boolean): void {
    try {
      this.#hooks.take(bytes, peer, isSelf)
    } catch (error) {
      if (!(error instanceof SottoError)) throw error
      // An honest gateway has checked these. It may differ from us in its clock, its release and what it has seen.
      if (hasCode(error, 'forged_announcement', 'foreign_announcement', 'invalid_announcement')) {
        throw offence(
          error.message.replace(/^This announcement (.*)\.$/, 'passed on an announcement that $1'),
        )
      }
    }
  }

  #afterRefusal(): number {
    return performance.now() + POLLS_AFTER_REFUSAL * timingOf(this.#env).poll
  }
}
