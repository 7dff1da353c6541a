import { parsePositiveAmount } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { checkIssue } from '../../../ledger/assets.ts'
import { hexOf } from '../../../ledger/fields.ts'
import { checkDecimals } from '../../../ledger/parameters.ts'
import { assetIdOf, contextFrom } from '../../../ledger/transaction/transaction.ts'
import { tickersOf } from '../../books/assets.ts'
import { NATIVE } from '../../formats.ts'
import type { Session } from '../../session.ts'
import type { Plan } from '../../plan/plan.ts'
import { planOf, withFunds } from '../../plan/planning.ts'

interface IssueWish {
  name: string
  ticker: string
  decimals: number
  supply: string
  account?: string
}

export function planIssue(session: Session, wish: IssueWish, rate: bigint): Plan {
  const { light, wallet } = session
  const { name, decimals } = wish
  checkDecimals(decimals)
  const ticker = wish.ticker.toUpperCase()
  const supply = parsePositiveAmount(wish.supply, decimals, { field: 'supply' })
  const action = { kind: 'issue', name, ticker, decimals, supply } as const
  checkIssue(action)
  const coin = light.nativeAsset()
  const tickers = tickersOf(light)
  return withFunds(session, { account: wallet.accounts.get(wish.account), asset: coin, rate }, (funds) => {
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
  session: Session,
  wish: { asset: string; amount: string; account?: string },
  rate: bigint,
): Plan {
  if (wish.asset === NATIVE)
    throw new SottoError('unknown_asset', 'Only a token can be burnt.', { field: 'asset' })
  const asset = session.tokens.label(wish.asset)
  const amount = parsePositiveAmount(wish.amount, asset.decimals)
  return withFunds(session, { account: session.wallet.accounts.get(wish.account), asset, rate }, (funds) => {
    funds.add({
      action: { kind: 'burn', asset: Uint8Array.from(Buffer.from(asset.id, 'hex')), amount },
      outflow: amount,
    })
    return planOf(asset, funds.steps, ['The token and the amount become public.'])
  })
}
