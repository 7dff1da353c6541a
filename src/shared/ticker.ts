import type { AssetLabel } from './api/fields.ts'

/** What to write beside an amount: the bare ticker only where it means one asset. */
export const tickerOf = ({ ticker, distinctTicker }: Pick<AssetLabel, 'ticker' | 'distinctTicker'>) =>
  distinctTicker ?? ticker
