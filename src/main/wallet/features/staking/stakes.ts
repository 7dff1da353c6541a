import { setImmediate } from 'node:timers/promises'
import { formatAmount } from '../../../../shared/amount.ts'
import { positionKey } from '../../../crypto/keys.ts'
import { hexOf, sameBytes } from '../../../ledger/fields.ts'
import type { Moment } from '../../../ledger/moment.ts'
import type { Pool, Position, Validator } from '../../../ledger/records.ts'
import { hasMatured, stakeOf, type UnbondingView, viewUnbonding } from '../../../ledger/staking/shares.ts'
import { decodeEntry, type Entry, type EntryOf } from '../../../ledger/stream.ts'
import { accountId } from '../../books/accounts.ts'
import { sumOf } from '../../formats.ts'
import { extend, type Point } from '../../books/history/series.ts'
import type { Collection } from '../../keystore/collection.ts'
import type { Scope } from '../../scope.ts'

/** Entries replayed between two turns of the event loop. */
const SLICE = 200

interface Tracked {
  position: Position
  key: string
  /** What slashes took from unbondings that have since been withdrawn. */
  forfeited: bigint
  earnings: Point[]
}

/** An own position as the entries so far leave it. */
export interface Standing {
  id: string
  position: Position
  validator: Validator
  staked: bigint
  unbondings: UnbondingView[]
}

/** Is shown each public entry in turn, once it has been replayed. */
export interface Observer {
  observe(entry: Entry, standings: () => Standing[]): void
}

/** An own position as it stands. */
export interface Stake extends Standing {
  /** The key entry that signs for it, and the account that funded it. */
  key: string
  account: string
  earned: bigint
  unbondings: (UnbondingView & { isMatured: boolean })[]
}

/**
 * A wallet's stake positions, replayed from the public entries of the stream each time it is opened. So a
 * start date hides none of them, and no provider is ever asked for one.
 */
export class Stakes {
  readonly #scope: Scope
  readonly #funders: Collection<string>
  readonly #observer: Observer | undefined
  #next = 0
  readonly #validators = new Map<string, Validator>()
  readonly #unbondingStarts = new Map<number, Moment>()
  readonly #own = new Map<string, Tracked>()
  readonly #foreign = new Set<string>()
  #earnings: Point[] = []

  constructor(scope: Scope, observer?: Observer) {
    this.#scope = scope
    this.#observer = observer
    this.#funders = scope.history('stake-accounts')
  }

  /** Starts again from the first entry. */
  reset(): void {
    this.#next = 0
    this.#earnings = []
    for (const known of [this.#validators, this.#unbondingStarts, this.#own, this.#foreign]) known.clear()
  }

  /** Replays a long stretch quietly. False if the light node does not have all of it. */
  async catchUp(end: number, signal?: AbortSignal): Promise<boolean> {
    while (this.#replaySlice(end, Infinity)) {
      await setImmediate()
      this.#scope.closing.throwIfAborted()
      signal?.throwIfAborted()
    }
    return this.#next >= end
  }

  /** Replays in step with the scan, and announces the rewards from entry `news` on. */
  advance(end: number, news: number): void {
    while (this.#replaySlice(end, news));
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
      ...this.#figures(tracked),
    }))
  }

  /** The account that funded an own position, or else its key's first. */
  accountOf(id: string): string {
    return this.#funders.get(id) ?? accountId(this.#own.get(id)!.key, 0)
  }

  validator(id: string): Validator | undefined {
    return this.#validators.get(id)
  }

  /** Of one position, or of all together. */
  earnings(id?: string): Point[] {
    return id === undefined ? this.#earnings : (this.#own.get(id)?.earnings ?? [])
  }

  setFunder(position: Uint8Array, account: string): void {
    this.#funders.put(hexOf(position), account)
  }

  /** False once it has reached `end`, or all that the light node has. */
  #replaySlice(end: number, news: number): boolean {
    const { stream } = this.#scope.light
    const last = Math.min(end, stream.size)
    if (this.#next >= last) return false
    const entries = stream.publicEntries(this.#next, SLICE)
    for (const { index, bytes } of entries) {
      if (index >= last) break
      const entry = decodeEntry(bytes)
      this.#replay(entry, index >= news)
      this.#observer?.observe(entry, () => this.standings())
    }
    this.#next = Math.min(last, (entries.at(-1)?.index ?? last) + 1)
    return true
  }

  #replay({ height, time, body }: Entry, isNews: boolean): void {
    if (body.kind === 'unbondingStart') this.#unbondingStarts.set(body.epoch, { height, time })
    else if (body.kind === 'validator') {
      this.#validators.set(hexOf(body.validator.id), body.validator)
      if (body.validator.slash) this.#noteEarnings(time)
    } else if (body.kind === 'position') {
      this.#setPool(body.position.validator, body.pool)
      if (this.#track(body)) this.#noteEarnings(time)
    } else if (body.kind === 'epoch') {
      const before = isNews ? this.open() : []
      for (const { validator, pool } of body.pools) this.#setPool(validator, pool)
      this.#noteEarnings(time)
      for (const stake of before) this.#announceReward(stake, height)
    }
  }

  #setPool(id: Uint8Array, pool: Pool): void {
    this.#validators.set(hexOf(id), { ...this.#validators.get(hexOf(id))!, pool })
  }

  /** False for someone else's position. */
  #track({ position, moved }: EntryOf<'position'>): boolean {
    const id = hexOf(position.key)
    const tracked = this.#own.get(id)
    if (tracked) {
      const withdrawn = sumOf(tracked.position.unbondings) - sumOf(position.unbondings)
      if (withdrawn > 0n) tracked.forfeited += withdrawn - moved
      tracked.position = position
      return true
    }
    const owner = this.#foreign.has(id)
      ? undefined
      : this.#scope.wallet.keys
          .all()
          .find(({ viewKey }) => sameBytes(positionKey(viewKey, position.salt).key, position.key))
    if (owner) this.#own.set(id, { position, key: owner.id, forfeited: 0n, earnings: [] })
    else this.#foreign.add(id)
    return owner !== undefined
  }

  #noteEarnings(time: number): void {
    let total = 0n
    for (const tracked of this.#own.values()) {
      const last = tracked.earnings.at(-1)
      const value = this.#figures(tracked).earned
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

  #figures({ position, forfeited }: Tracked) {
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
    const { position, key } = tracked
    const { unbondings, ...figures } = this.#figures(tracked)
    const { time } = this.#scope.light.tip()
    return {
      id,
      position,
      key,
      account: this.accountOf(id),
      unbondings: unbondings.map((view) => ({ ...view, isMatured: hasMatured(view, time) })),
      ...figures,
    }
  }
}
