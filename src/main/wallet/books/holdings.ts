import type { HeldFigures, Holding, WalletFeature } from '../features/feature.ts'
import { FEATURES } from '../features/table.ts'
import { Replay } from '../scan/replay.ts'
import type { Scope } from '../scope.ts'
import type { Positions } from './positions.ts'

/**
 * What a wallet owns outside its notes, feature by feature. It is replayed from the public entries of the stream
 * each time the wallet is opened, so a start date hides none of it, and no provider is ever asked for it.
 */
export class Holdings {
  readonly replay: Replay
  readonly #positions: Positions
  readonly #byFeature = new Map<object, Holding>()

  constructor(scope: Scope, positions: Positions) {
    this.#positions = positions
    for (const feature of FEATURES) {
      if (feature.holding) this.#byFeature.set(feature, feature.holding(scope, positions))
    }
    this.replay = new Replay(scope, [...this.#byFeature.values()])
  }

  /** Undefined for a feature that holds nothing. */
  of<Held extends Holding>(feature: Pick<WalletFeature<never, Held>, 'holding'>): Held | undefined {
    return this.#byFeature.get(feature) as Held | undefined
  }

  /** Of one account, or of all. */
  figures(account: string | undefined): HeldFigures {
    return Object.assign({}, ...[...this.#byFeature.values()].map((holding) => holding.figures(account)))
  }

  /** Starts again from the first entry. */
  reset(): void {
    this.replay.rewind()
    this.#positions.reset()
    for (const holding of this.#byFeature.values()) holding.reset()
  }
}
