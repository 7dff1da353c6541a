import type { AssetLabel } from '../../shared/api/fields.ts'
import { SottoError } from '../../shared/errors.ts'
import { hexOf } from '../ledger/fields.ts'
import type { Asset } from '../ledger/records.ts'
import type { LightNode } from '../light/light-node.ts'
import { NATIVE } from './formats.ts'
import type { Collection } from './keystore/collection.ts'
import type { Scope } from './scope.ts'

export const labelOfAsset = ({ id, name, ticker, decimals }: Asset): AssetLabel => ({
  id: hexOf(id),
  name,
  ticker,
  decimals,
})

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
  return labelOfAsset(asset)
}

/** Gives the test of whether more than one asset has a ticker. */
export function sharedTickers(light: LightNode): (ticker: string) => boolean {
  const [seen, shared] = [new Set([light.nativeAsset().ticker]), new Set<string>()]
  for (const { ticker } of light.stream.assets()) (seen.has(ticker) ? shared : seen).add(ticker)
  return (ticker) => shared.has(ticker)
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
    return (id === NATIVE ? undefined : this.#labels.get(id)) ?? findAsset(this.#scope.light, id)
  }

  remember(label: AssetLabel): void {
    if (label.id !== NATIVE && !this.#labels.has(label.id)) this.#labels.put(label.id, label)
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
