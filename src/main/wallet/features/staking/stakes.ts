import { formatAmount } from '../../../../shared/amount.ts'
import type { Pool, Position, Validator } from '../../../ledger/features/staking/records.ts'
import {
  hasMatured,
  stakeOf,
  type UnbondingView,
  viewUnbonding,
} from '../../../ledger/features/staking/shares.ts'
import { hexOf } from '../../../ledger/fields.ts'
import type { Moment } from '../../../ledger/moment.ts'
import type { Entry, EntryOf } from '../../../ledger/stream.ts'
import { extend, type Point } from '../../books/history/series.ts'
import type { OwnPosition, Positions } from '../../books/positions.ts'
import { sumOf } from '../../formats.ts'
import type { Scope } from '../../scope.ts'
import type { Holding } from '../feature.ts'

interface Tracked {
  position: Position
  /** What slashes took from unbondings that have since been withdrawn. */
  forfeited: bigint
  earnings: Point[]
}

/** An own position as the entries so far leave it. */
interface Standing {
  id: string
  position: Position
  validator: Validator
  staked: bigint
  unbondings: UnbondingView[]
}

/** An own position as it stands. */
export interface Stake extends Standing, OwnPosition {
  earned: bigint
  unbondings: (UnbondingView & { isMatured: boolean })[]
}

/** A wallet's stakes, and the validators of its network, as the stream shows them. */
export class Stakes implements Holding {
  readonly #scope: Scope
  readonly #positions: Positions
  readonly #validators = new Map<string, Validator>()
  readonly #unbondingStarts = new Map<number, Moment>()
  readonly #own = new Map<string, Tracked>()
  #earnings: Point[] = []

  constructor(scope: Scope, positions: Positions) {
    this.#scope = scope
    this.#positions = positions
  }

  reset(): void {
    this.#earnings = []
    for (const known of [this.#validators, this.#unbondingStarts, this.#own]) known.clear()
  }

  figures(account: string | undefined) {
    const own = this.open().filter((stake) => account === undefined || stake.account === account)
    return {
      staked: own.reduce((sum, stake) => sum + stake.staked, 0n),
      unbonding: sumOf(own.flatMap((stake) => stake.unbondings)),
    }
  }

  /** Closed positions too. */
  find(id: string): Stake | undefined {
    const tracked = this.#own.get(id)
    return tracked && this.#describe(id, tracked)
  }

  /** Newest first. */
  open(): Stake[] {
    return [...this.#own]
      .filter(([, { position }]) => !position.isClosed)
      .map(([id, tracked]) => this.#describe(id, tracked))
      .reverse()
  }

  /** Oldest first, closed positions too. */
  standings(): Standing[] {
    return [...this.#own].map(([id, tracked]) => ({
      id,
      position: tracked.position,
      ...this.#valuation(tracked),
    }))
  }

  validator(id: string): Validator | undefined {
    return this.#validators.get(id)
  }

  /** Of one position, or of all together. */
  earnings(id?: string): Point[] {
    return id === undefined ? this.#earnings : (this.#own.get(id)?.earnings ?? [])
  }

  read({ height, time, body }: Entry, isNews: boolean): void {
    if (body.kind === 'unbondingStart') this.#unbondingStarts.set(body.epoch, { height, time })
    else if (body.kind === 'validator') {
      this.#validators.set(hexOf(body.validator.id), body.validator)
      if (body.validator.slash) this.#noteEarnings(time)
    } else if (body.kind === 'position') {
      this.#setPool(body.position.validator, body.pool)
      this.#track(body)
      // What another's action rounds off stays in the pool, so that too can earn a stake a unit.
      this.#noteEarnings(time)
    } else if (body.kind === 'epoch' || body.kind === 'payout') {
      const before = isNews ? this.open() : []
      for (const { validator, pool } of body.pools) this.#setPool(validator, pool)
      this.#noteEarnings(time)
      for (const stake of before) this.#announceReward(stake, height)
    }
  }

  #setPool(id: Uint8Array, pool: Pool): void {
    this.#validators.set(hexOf(id), { ...this.#validators.get(hexOf(id))!, pool })
  }

  #track({ position, moved }: EntryOf<'position'>): void {
    if (!this.#positions.track(position)) return
    const id = hexOf(position.key)
    const tracked = this.#own.get(id) ?? { position, forfeited: 0n, earnings: [] }
    const withdrawn = sumOf(tracked.position.unbondings) - sumOf(position.unbondings)
    if (withdrawn > 0n) tracked.forfeited += withdrawn - moved
    this.#own.set(id, Object.assign(tracked, { position }))
  }

  #noteEarnings(time: number): void {
    let total = 0n
    for (const tracked of this.#own.values()) {
      const last = tracked.earnings.at(-1)
      const value = this.#valuation(tracked).earned
      if (value !== last?.value) extend(tracked.earnings, { time, value })
      total += value
    }
    if (this.#own.size > 0 && total !== this.#earnings.at(-1)?.value)
      extend(this.#earnings, { time, value: total })
  }

  #announceReward({ id, staked }: Stake, height: number): void {
    const { host, light } = this.#scope
    const reward = this.find(id)!.staked - staked
    if (reward > 0n)
      host.emit('reward', { position: id, amount: formatAmount(reward, light.parameters().decimals), height })
  }

  #valuation({ position, forfeited }: Tracked) {
    const validator = this.#validators.get(hexOf(position.validator))!
    const unbondings = position.unbondings.map((unbonding) =>
      viewUnbonding(
        unbonding,
        this.#unbondingStarts.get(unbonding.epoch),
        validator,
        this.#scope.light.parameters(),
      ),
    )
    const staked = stakeOf(position, validator)
    const slashed = forfeited + sumOf(position.unbondings) - sumOf(unbondings)
    return {
      validator,
      unbondings,
      staked,
      earned: staked + position.released - position.deposited - slashed,
    }
  }

  #describe(id: string, tracked: Tracked): Stake {
    const { unbondings, ...figures } = this.#valuation(tracked)
    const { time } = this.#scope.light.tip()
    return {
      ...this.#positions.find(id)!,
      position: tracked.position,
      unbondings: unbondings.map((view) => ({ ...view, isMatured: hasMatured(view, time) })),
      ...figures,
    }
  }
}
