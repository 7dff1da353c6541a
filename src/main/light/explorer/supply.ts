import { formatAmount } from '../../../shared/amount.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { Asset } from '../../ledger/features/tokens/records.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { Parameters } from '../../ledger/parameters.ts'
import { totalSupply } from '../../ledger/records.ts'
import type { ProvenState } from '../sync/proven-state.ts'

export const nativeLabel = ({ name, ticker, decimals }: Parameters): AssetLabel => ({
  id: 'native',
  name,
  ticker,
  decimals,
})

const account = (asset: AssetLabel, total: bigint, parts: Record<string, bigint>) => ({
  asset,
  total: formatAmount(total, asset.decimals),
  parts: Object.entries(parts).map(([label, units]) => ({
    label,
    amount: formatAmount(units, asset.decimals),
  })),
})

/** The coin's total is all that was ever made less all that was burned, and its parts say where that lies. */
export function supplyAccounts({ parameters, supply }: ProvenState, assets: Asset[]) {
  return [
    account(nativeLabel(parameters), totalSupply(supply), {
      'In wallets': supply.notes,
      Staked: supply.staked,
      Unbonding: supply.unbonding,
      'Rewards not yet paid': supply.rewards,
    }),
    ...assets.map(({ id, name, ticker, decimals, issued, burned }) =>
      account({ id: hexOf(id), name, ticker, decimals }, issued - burned, {
        Issued: issued,
        Burned: -burned,
      }),
    ),
  ]
}
