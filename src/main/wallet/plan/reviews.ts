import { LRUCache } from 'lru-cache'
import type { Plan as PlanView } from '../../../shared/api/payments.ts'
import { SottoError } from '../../../shared/errors.ts'
import { hexOf } from '../../ledger/fields.ts'
import { RING_SIZE } from '../../ledger/limits.ts'
import type { Contacts } from '../books/contacts.ts'
import type { Holdings } from '../books/holdings.ts'
import type { Wallet } from '../keys/wallet.ts'
import { type ReservationParts, standstillWarnings } from '../send/reservation.ts'
import { planView } from './plan-view.ts'
import { inputsOf, type Plan, plannedNote } from './plan.ts'
import { realMembers, type Rings } from './rings.ts'

interface ReviewParts extends ReservationParts {
  wallet: Wallet
  contacts: Pick<Contacts, 'nameOf'>
  holdings: Pick<Holdings, 'of'>
  rings: Pick<Rings, 'of'>
}

const MAX_PLANS = 100
const PLAN_LIFETIME_MS = 3_600_000
/** Rings drawn to see how well the pool hides a sender. */
const SAMPLED_INPUTS = 16

export function ringWarnings(hiddenAmong: number): string[] {
  if (hiddenAmong === 0 || hiddenAmong >= RING_SIZE) return []
  return [
    `The network is young: the note you spend hides among ${hiddenAmong} real notes, not ${RING_SIZE}. Amounts and recipients are hidden all the same.`,
  ]
}

/** Plans that were shown and may be confirmed. They live in memory alone. */
export class Reviews {
  readonly #parts: ReviewParts
  readonly #plans = new LRUCache<string, Plan>({ max: MAX_PLANS, ttl: PLAN_LIFETIME_MS })

  constructor(parts: ReviewParts) {
    this.#parts = parts
  }

  offer(plan: Plan): PlanView {
    const { light, wallet, contacts, holdings, scope } = this.#parts
    const id = hexOf(scope.host.random(12))
    const hiddenAmong = this.#hiddenAmong(plan)
    this.#plans.set(id, plan)
    return planView(
      id,
      {
        ...plan,
        warnings: [...standstillWarnings(this.#parts, plan), ...plan.warnings, ...ringWarnings(hiddenAmong)],
      },
      {
        coin: light.nativeAsset(),
        key: wallet.keys.get(plan.steps[0]!.account.key),
        hiddenAmong,
        labelOf: (address) => plan.labels?.[address] ?? contacts.nameOf(address),
        holdings,
      },
    )
  }

  find(id: string): Plan | undefined {
    return this.#plans.get(id)
  }

  get(id: string): Plan {
    const plan = this.find(id)
    if (!plan)
      throw new SottoError('unknown_plan', 'That plan is no longer known. Plan the payment again.', {
        field: 'plan',
      })
    return plan
  }

  /** Zero if it spends no note. */
  #hiddenAmong({ steps }: Plan): number {
    const notes = steps
      .flatMap(inputsOf)
      .flatMap((coin) => this.#parts.notes.find(plannedNote(coin) ?? '') ?? [])
    const sample = notes.length > SAMPLED_INPUTS ? [...notes.slice(0, SAMPLED_INPUTS), notes.at(-1)!] : notes
    return sample.length === 0
      ? 0
      : Math.min(...sample.map((note) => realMembers(this.#parts.rings.of(note))))
  }
}
