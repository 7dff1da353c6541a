import type { AssetLabel } from '../../../shared/api/fields.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import type { Asset } from '../../ledger/features/tokens/records.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { LightNode } from '../../light/light-node.ts'
import { NATIVE } from '../formats.ts'
import type { Collection } from '../keystore/collection.ts'
import { isAtTip } from '../scan/tip.ts'
import type { Scope } from '../scope.ts'
import { Tickers } from './tickers.ts'

export const labelOfAsset = ({ id, name, ticker, decimals }: Asset): AssetLabel => ({
  id: hexOf(id),
  name,
  ticker,
  decimals,
})

/** Every row of a history needs them, so they are read again only when the stream has changed. */
const knownTickers = new WeakMap<LightNode, { size: number; tickers: Tickers }>()

export function tickersOf(light: LightNode): Tickers {
  const { size } = light.stream
  const known = knownTickers.get(light)
  if (known?.size === size) return known.tickers
  const tickers = new Tickers([light.nativeAsset(), ...issuedOn(light).map(labelOfAsset)])
  knownTickers.set(light, { size: light.stream.size, tickers })
  return tickers
}

/** A damaged cache empties itself, and the history is still to be read meanwhile. */
function issuedOn(light: LightNode): Asset[] {
  try {
    return light.stream.assets()
  } catch (error) {
    if (hasCode(error, 'cache_damaged')) return []
    throw error
  }
}

/** Every label goes through here on its way out. A token that is yet to be downloaded may copy any ticker. */
export function markAsset(light: LightNode, label: AssetLabel): AssetLabel {
  if (label.id === NATIVE) return label
  const tickers = tickersOf(light)
  return tickers.mark(label, { inDoubt: !tickers.has(label.id) && !isAtTip(light, light.stream.size) })
}

/** The native coin by default. Only an id names a token, since anyone may take a ticker. */
export function findAsset(light: LightNode, id = NATIVE, field = 'asset'): AssetLabel {
  if (id === NATIVE) return light.nativeAsset()
  const asset = /^[0-9a-f]{64}$/i.test(id) ? light.stream.asset(Buffer.from(id, 'hex')) : undefined
  if (!asset) {
    throw new SottoError(
      'unknown_asset',
      'This network has no token with that id. Choose one from the list.',
      { field },
    )
  }
  return markAsset(light, labelOfAsset(asset))
}

/** The tokens that a wallet has met. It keeps their labels, so its history needs no chain cache. */
export class Tokens {
  readonly #scope: Scope
  readonly #labels: Collection<AssetLabel>
  readonly #accepted: Collection<true>

  constructor(scope: Scope) {
    this.#scope = scope
    this.#labels = scope.kept('tokens')
    this.#accepted = scope.kept('accepted-tokens')
  }

  label(id = NATIVE): AssetLabel {
    const { light } = this.#scope
    const kept = id === NATIVE ? undefined : this.#labels.get(id)
    return kept ? markAsset(light, kept) : findAsset(light, id)
  }

  remember({ id, name, ticker, decimals }: AssetLabel): void {
    if (id !== NATIVE && !this.#labels.has(id)) this.#labels.put(id, { id, name, ticker, decimals })
  }

  accept(label: AssetLabel): void {
    if (label.id === NATIVE) return
    this.remember(label)
    this.#accepted.put(label.id, true)
  }

  isAccepted(id: string): boolean {
    return this.#accepted.has(id)
  }
}
