import { parsePositiveAmount } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { checkIssue } from '../../../ledger/features/tokens/actions.ts'
import { assetIdOf } from '../../../ledger/features/tokens/records.ts'
import { hexOf } from '../../../ledger/fields.ts'
import { checkDecimals } from '../../../ledger/parameters.ts'
import { contextFrom } from '../../../ledger/transaction/transaction.ts'
import { tickersOf, type Tokens } from '../../books/assets.ts'
import { NATIVE } from '../../formats.ts'
import type { FeeRate } from '../../plan/fees.ts'
import type { FundsParts } from '../../plan/funds.ts'
import { withFunds } from '../../plan/merging.ts'
import { type Plan, planOf } from '../../plan/plan.ts'

interface TokenParts extends FundsParts {
  tokens: Pick<Tokens, 'label'>
}

interface IssueParams {
  name: string
  ticker: string
  decimals: number
  supply: string
  account?: string
}

export function planIssue(parts: TokenParts, params: IssueParams, rate: FeeRate): Plan {
  const { light, wallet } = parts
  const { name, decimals } = params
  checkDecimals(decimals)
  const ticker = params.ticker.toUpperCase()
  const supply = parsePositiveAmount(params.supply, decimals, { field: 'supply' })
  const action = { kind: 'issue', name, ticker, decimals, supply } as const
  checkIssue(action)
  const coin = light.nativeAsset()
  const tickers = tickersOf(light)
  return withFunds(parts, { account: wallet.accounts.get(params.account), asset: coin, rate }, (funds) => {
    const [first] = funds.add({ action }).native!.inputs
    const keyImage = Buffer.from(first && 'note' in first ? first.note : '', 'hex')
    const id = hexOf(assetIdOf(contextFrom(keyImage, action)))
    const asset = tickers.mark({ id, name, ticker, decimals })
    const [taken] = tickers.namesakes(asset)
    return planOf(asset, funds.steps, [
      'The name, ticker and supply are public, and no more can ever be issued.',
      ...(taken
        ? [`Another asset is called ${taken.ticker} already. Members will have to tell the two apart by id.`]
        : []),
    ])
  })
}

export function planBurn(
  parts: TokenParts,
  params: { asset: string; amount: string; account?: string },
  rate: FeeRate,
): Plan {
  if (params.asset === NATIVE)
    throw new SottoError('unknown_asset', 'Only a token can be burnt.', { field: 'asset' })
  const asset = parts.tokens.label(params.asset)
  const amount = parsePositiveAmount(params.amount, asset.decimals)
  return withFunds(parts, { account: parts.wallet.accounts.get(params.account), asset, rate }, (funds) => {
    funds.add({
      action: { kind: 'burn', asset: Uint8Array.from(Buffer.from(asset.id, 'hex')), amount },
      outflow: amount,
    })
    return planOf(asset, funds.steps, ['The token and the amount become public.'])
  })
}
