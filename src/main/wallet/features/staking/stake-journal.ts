// The books of a wallet's stakes: each change in what a position is worth, and its cause. They are read off the
// public entries of the stream, so a wallet has stored nothing for them, and a phrase restores them whole.
import { isPositionAction } from '../../../ledger/actions.ts'
import type { Position } from '../../../ledger/features/staking/records.ts'
import { sharesOf } from '../../../ledger/features/staking/shares.ts'
import { hexOf, sameBytes } from '../../../ledger/fields.ts'
import type { Entry, EntryOf } from '../../../ledger/stream.ts'
import { sideOf } from '../../books/history/range.ts'
import { sumOf } from '../../formats.ts'
import type { Journal, JournalEvent, JournalSource, RowKind } from '../feature.ts'
import { Stakes } from './stakes.ts'

/** Each figure, with the sign that it has in what a stake is worth. */
const SIGNS = {
  principalStaked: 1n,
  principalWithdrawn: -1n,
  rewardWithdrawn: -1n,
  rewardEarned: 1n,
  commissionEarned: 1n,
  slashed: -1n,
  stakeFee: -1n,
}
type StakeFigure = keyof typeof SIGNS
type StakeFigures = Partial<Record<StakeFigure, bigint>>
export const STAKE_FIGURES = Object.keys(SIGNS) as StakeFigure[]

const changeIn = (figures: StakeFigures) =>
  STAKE_FIGURES.reduce((sum, name) => sum + SIGNS[name] * (figures[name] ?? 0n), 0n)

interface StakeEvent extends Omit<JournalEvent, 'change'> {
  figures: StakeFigures
}

/** A position as it was last seen. */
interface Book {
  position?: Position
  /** Staked and unbonding. */
  worth: bigint
  shares: bigint
  /** The principal in what is still staked, and that in each unbonding. */
  principal: bigint
  unbondingPrincipals: bigint[]
  /** The event that further rewards of the same period are added to. */
  earning?: { period: string; event: StakeEvent }
}

const total = (amounts: bigint[]) => amounts.reduce((sum, amount) => sum + amount, 0n)

/** An unstaking takes principal and rewards in the proportion in which the stake holds them. */
function bookAction(book: Book, { position, moved }: EntryOf<'position'>, staked: bigint): StakeFigures {
  const before = book.position ?? { deposited: 0n, unbondings: [] }
  const count = position.unbondings.length
  let [principalStaked, principalWithdrawn, withdrawn] = [0n, 0n, 0n]
  if (position.deposited > before.deposited) {
    book.principal += principalStaked = moved
  } else if (count < before.unbondings.length) {
    principalWithdrawn = total(book.unbondingPrincipals.splice(0, before.unbondings.length - count))
    withdrawn = moved
  } else if (count > before.unbondings.length || moved > 0n) {
    const leaving = staked === 0n ? book.principal : (book.principal * moved) / (staked + moved)
    book.principal -= leaving
    // Two unstakings of one epoch share an unbonding.
    book.unbondingPrincipals[count - 1] = (book.unbondingPrincipals[count - 1] ?? 0n) + leaving
  }
  // A fee can use up the last of a stake, whose principal is then lost.
  if (position.isClosed) principalWithdrawn += book.principal
  return { principalStaked, principalWithdrawn, rewardWithdrawn: withdrawn - principalWithdrawn }
}

export class StakeJournal implements Journal {
  readonly #source: JournalSource
  readonly #stakes: Stakes
  readonly #books = new Map<string, Book>()
  readonly #events = new Set<StakeEvent>()
  /** That of the last action on a position, whose transaction comes before the entry with its outcome. */
  #actionKind: RowKind = 'stake'

  /** Rewards are added up for each day on this computer's clock, and never across an end of the range. */
  constructor(source: JournalSource) {
    this.#source = source
    this.#stakes = new Stakes(source.scope, source.positions)
  }

  events(): JournalEvent[] {
    return [...this.#events].map((event) => ({ ...event, change: changeIn(event.figures) }))
  }

  read(entry: Entry): void {
    const { height, time, body } = entry
    this.#stakes.read(entry, false)
    if (body.kind === 'transaction' && isPositionAction(body.transaction.action))
      this.#actionKind = this.#source.rowKindOf(body.transaction.action)
    // Any other entry of a validator changes no stake, or comes halfway through its operator's action.
    const isSlash = body.kind === 'validator' && body.validator.slash !== undefined
    if (!isSlash && !['epoch', 'payout', 'position'].includes(body.kind)) return
    for (const standing of this.#stakes.standings()) {
      const { id, position, validator, staked, unbondings } = standing
      const book = this.#books.get(id) ?? { worth: 0n, shares: 0n, principal: 0n, unbondingPrincipals: [] }
      const [worth, shares] = [staked + sumOf(unbondings), sharesOf(position, validator)]
      const gain = worth - book.worth
      const about = { height, time, position: id, labels: { position: id, validator: validator.name } }
      if (body.kind === 'position' && sameBytes(body.position.key, position.key)) {
        const figures = bookAction(book, body, staked)
        // Adding to a stake can round it up by a unit.
        const lost = changeIn(figures) - gain
        this.#add(book, {
          ...about,
          kind: body.transaction ? this.#actionKind : 'genesis',
          transaction: body.transaction && hexOf(body.transaction),
          figures: { ...figures, ...(lost < 0n ? { rewardEarned: -lost } : { stakeFee: lost }) },
        })
      } else if (gain !== 0n && isSlash) {
        this.#add(book, { ...about, kind: 'stake', cause: 'slash', figures: { slashed: -gain } })
      } else if (gain !== 0n) {
        // Only commission brings new shares. Buying them rounded down, so pricing them rounds up.
        const { pool } = validator
        const commission = ((shares - book.shares) * pool.stake + pool.shares - 1n) / pool.shares
        this.#earn(book, { ...about, kind: 'stake', cause: 'reward' }, gain - commission, commission)
      }
      this.#books.set(id, Object.assign(book, { position, worth, shares }))
    }
  }

  #add(book: Book, event: StakeEvent): void {
    this.#events.add(event)
    book.earning = undefined
  }

  #earn(book: Book, about: Omit<StakeEvent, 'figures'>, reward: bigint, commission: bigint): void {
    const period = `${new Date(about.time).toDateString()} ${sideOf(about.time, this.#source.range)}`
    const earlier = book.earning?.period === period ? book.earning.event : undefined
    const { rewardEarned = 0n, commissionEarned = 0n } = earlier?.figures ?? {}
    const figures = { rewardEarned: rewardEarned + reward, commissionEarned: commissionEarned + commission }
    const event = { ...about, figures }
    if (earlier) this.#events.delete(earlier)
    this.#events.add(event)
    book.earning = { period, event }
  }
}
