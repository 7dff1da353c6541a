import { SottoError } from '../../shared/errors.ts'
import type { ActionOf } from './actions.ts'
import { checkName, checkTicker } from './names.ts'
import { checkDecimals } from './parameters.ts'
import { type Asset, find, slots, write } from './records.ts'
import { emit, type Scope } from './scope.ts'
import { assetIdOf } from './transaction/transaction.ts'

export function checkIssue({ name, ticker, decimals, supply }: Omit<ActionOf<'issue'>, 'kind'>): void {
  checkName(name)
  checkTicker(ticker)
  checkDecimals(decimals)
  if (supply === 0n) throw new SottoError('invalid_amount', 'Enter a supply above zero.', { field: 'supply' })
}

function save(scope: Scope, asset: Asset): void {
  write(scope.state, slots.asset(asset.id), asset)
  emit(scope, { kind: 'asset', asset })
}

/** A context never comes twice, so neither does an id, and a token's supply can only fall. */
export function issue(scope: Scope, action: ActionOf<'issue'>, context: Uint8Array): void {
  checkIssue(action)
  const { name, ticker, decimals, supply } = action
  save(scope, { id: assetIdOf(context), name, ticker, decimals, issued: supply, burned: 0n })
}

export function burn(scope: Scope, { asset: id, amount }: ActionOf<'burn'>): void {
  const asset = find(scope.state, slots.asset(id))
  if (!asset) throw new SottoError('unknown_asset', 'There is no such token.', { field: 'asset' })
  if (amount === 0n || amount > asset.issued - asset.burned) {
    throw new SottoError('invalid_amount', "Burn an amount above zero and within the token's supply.", {
      field: 'amount',
    })
  }
  save(scope, { ...asset, burned: asset.burned + amount })
}
