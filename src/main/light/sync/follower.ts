import { timingOf } from '../environment.ts'
import { FaultExchange } from '../faults/fault-exchange.ts'
import { tipsToUse } from '../gateways/standby.ts'
import { verifyUpTo } from '../headers/bisection.ts'
import type { Parts } from '../parts.ts'
import { ProviderError } from '../providers/provider-error.ts'
import type { Renewal } from '../renewal/renewal.ts'
import { checkDescent } from '../second-history/descent.ts'
import type { SecondHistory } from '../second-history/second-history.ts'
import { outage } from './outage.ts'
import { type Tip, TipPoll } from './tip-poll.ts'
import { crossCheck } from './witnesses.ts'

/** One round of following the chain: ask every provider, verify the highest answer, and fetch what it proves. */
export class Follower {
  /** When a provider last proved itself up to date, by this computer's clock. */
  checkedAt: number | undefined
  readonly #parts: Parts
  readonly #renewal: Renewal
  readonly #histories: SecondHistory
  readonly #poll: TipPoll
  readonly #faults: FaultExchange

  constructor(parts: Parts, renewal: Renewal, histories: SecondHistory) {
    this.#parts = parts
    this.#renewal = renewal
    this.#histories = histories
    this.#poll = new TipPoll(parts.providers, timingOf(parts.env).grace)
    this.#faults = new FaultExchange(parts)
  }

  async round(): Promise<void> {
    const { alarms } = this.#parts
    if (!alarms.halt) await this.#followBest()
    await this.#faults.spread()
    alarms.assertNotHalted()
  }

  async #followBest(): Promise<void> {
    const { chain, providers, alarms } = this.#parts
    const mayFollow = ({ peer }: Pick<Tip, 'peer'>) => !chain.isExpired() || providers.isOwn(peer)
    const heard = this.#histories.withoutAbandoned(await this.#poll.take())
    if (this.#renewal.isNeeded) await this.#renewal.attempt(heard)
    const tips = tipsToUse(this.#parts, heard)
    for (const tip of tips.filter(mayFollow)) {
      try {
        return await this.#follow(
          tip,
          tips.filter(({ peer }) => peer.state === 'connected'),
        )
      } catch (error) {
        if (alarms.halt) return
        if (!(error instanceof ProviderError)) throw error
        providers.recordFailure(tip.peer, error)
        providers.backOff(tip.peer)
      }
    }
    throw outage(providers)
  }

  async #follow(tip: Tip, tips: Tip[]): Promise<void> {
    const { chain, replica, providers, alarms, env } = this.#parts
    const { peer, gateway, signed } = tip
    // This computer's own full node has executed every block, so its word does not age.
    const clock = () => (providers.isOwn(peer) ? { ...chain.clock(), trustingPeriod: null } : chain.clock())
    await checkDescent(this.#parts, this.#renewal.ownLedger, tip, tips)
    if (alarms.halt) return
    const isAhead = signed.header.height > chain.trusted.height
    const trace = isAhead
      ? await verifyUpTo(await gateway.withValidators(signed), chain.trusted, gateway, clock)
      : []
    await crossCheck(this.#parts, tip, tips)
    if (alarms.halt) return
    chain.accept(trace)
    await this.#faults.collect(tips)
    const block = chain.newest
    if (alarms.halt) return
    if (!block) throw new ProviderError('unavailable', 'has no block yet')
    providers.store.primary = peer
    if (!(await replica.catchUp(block, gateway))) {
      return alarms.rewritten(Math.min(block.header.height - 1, (replica.state?.height ?? 0) + 1))
    }
    for (const other of tips) if (other === tip || other.peer.isDue) providers.recordSuccess(other.peer)
    if (signed.header.height === block.header.height) this.checkedAt = env.now()
  }
}
