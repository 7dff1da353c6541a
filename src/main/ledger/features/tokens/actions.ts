import * as P from 'micro-packed'
import { SottoError } from '../../../../shared/errors.ts'
import { defineAction, FEW_READS } from '../../action-type.ts'
import { emit } from '../../events.ts'
import { Amount, Bytes32, Text } from '../../fields.ts'
import { checkName, checkTicker } from '../../names.ts'
import { checkDecimals } from '../../parameters.ts'
import { find, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import { type Asset, assetEvent, assetIdOf, tokenSlots } from './records.ts'

const Issue = P.struct({ name: Text, ticker: Text, decimals: P.U8, supply: Amount })

export function checkIssue({ name, ticker, decimals, supply }: P.UnwrapCoder<typeof Issue>): void {
  checkName(name)
  checkTicker(ticker)
  checkDecimals(decimals)
  if (supply === 0n) throw new SottoError('invalid_amount', 'Enter a supply above zero.', { field: 'supply' })
}

function save(scope: Scope, asset: Asset): void {
  write(scope.state, tokenSlots.asset(asset.id), asset)
  emit(scope, assetEvent, { asset })
}

/** A context never comes twice, so neither does an id, and a token's supply can only fall. */
export const issue = defineAction({
  kind: 'issue',
  index: 1,
  since: 1,
  codec: Issue,
  signer: 'notes',
  token: { direction: 'in', flow: ({ supply }, context) => ({ asset: assetIdOf(context), amount: supply }) },
  reads: () => FEW_READS,
  apply(scope, action, { context }) {
    checkIssue(action)
    const { name, ticker, decimals, supply } = action
    save(scope, { id: assetIdOf(context), name, ticker, decimals, issued: supply, burned: 0n })
  },
})

export const burn = defineAction({
  kind: 'burn',
  index: 2,
  since: 1,
  codec: P.struct({ asset: Bytes32, amount: Amount }),
  signer: 'notes',
  token: { direction: 'out', flow: ({ asset, amount }) => ({ asset, amount }) },
  reads: () => FEW_READS,
  apply(scope, { asset: id, amount }) {
    const asset = find(scope.state, tokenSlots.asset(id))
    if (!asset) throw new SottoError('unknown_asset', 'There is no such token.', { field: 'asset' })
    if (amount === 0n || amount > asset.issued - asset.burned) {
      throw new SottoError('invalid_amount', "Burn an amount above zero and within the token's supply.", {
        field: 'amount',
      })
    }
    save(scope, { ...asset, burned: asset.burned + amount })
  },
})
