// The offline side. It has the keys and the file, and no network.
import { formatCount, MAX_DECIMALS } from '../../../shared/amount.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { Call } from '../../../shared/api/method.ts'
import type { Plan as PlanView } from '../../../shared/api/payments.ts'
import { SottoError } from '../../../shared/errors.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { networkKeys, type NetworkKeys } from '../../crypto/keys.ts'
import { type Action, isPositionAction } from '../../ledger/actions.ts'
import { assetIdOf } from '../../ledger/features/tokens/records.ts'
import { hexOf } from '../../ledger/fields.ts'
import { checkName, checkTicker } from '../../ledger/names.ts'
import { type BundleDraft, contextOfDraft, type Draft, type Spend } from '../../ledger/transaction/draft.ts'
import { transactionSize } from '../../ledger/transaction/size.ts'
import { accountId } from '../books/accounts.ts'
import { Tickers } from '../books/tickers.ts'
import { featureOf, handlerOf, tokenCreatedBy } from '../features/table.ts'
import { assetIdText, NATIVE } from '../formats.ts'
import type { Authority, Wallet } from '../keys/wallet.ts'
import { planView } from '../plan/plan-view.ts'
import { amountOf, feeOf, inputsOf, type Step } from '../plan/plan.ts'
import { ringWarnings } from '../plan/reviews.ts'
import { realMembers } from '../plan/rings.ts'
import type { Host } from '../scope.ts'
import { draftOf, type Order } from '../send/order.ts'
import type { SigningWorkers } from '../send/signing.ts'
import { count } from '../words.ts'
import { type Contents, readOfflineFile, writeOfflineFile } from './offline-file.ts'

const unsound = (reason: string) =>
  new SottoError('invalid_plan', `This plan cannot be signed: ${reason}. Make it again.`, { field: 'file' })

function assetOf(draft: Draft): string {
  if (!draft.token) return NATIVE
  const [spend] = draft.token.spends
  return assetIdText(spend ? spend.note.asset : assetIdOf(contextOfDraft(draft)))
}

function stepOf(order: Order, draft: Draft, key: string): Step<Spend> {
  const { fee, action, payments } = order
  const side = (bundle: BundleDraft | undefined) =>
    bundle && { inputs: bundle.spends, change: bundle.payments.at(-1)!.amount }
  const shape = (bundle: BundleDraft | undefined) =>
    bundle && {
      inputs: bundle.spends.length,
      outputs: bundle.payments.length,
      locks: bundle.payments.filter(({ lock }) => lock).length,
    }
  return {
    account: { id: accountId(key, order.account), key, number: order.account, name: '' },
    size: transactionSize({ native: shape(draft.native), token: shape(draft.token), action }),
    fee,
    action,
    payments,
    native: side(draft.native),
    token: side(draft.token),
  }
}

function checkLabel({ name, ticker, decimals }: AssetLabel): void {
  checkName(name)
  checkTicker(ticker)
  if (decimals > MAX_DECIMALS) throw unsound('it gives an asset too many decimals')
}

/** One sentence describes a plan, so nothing may hide in a later step. */
function checkUniform(orders: Order[]): void {
  const kindOf = ({ action, payments }: Order) => action?.kind ?? (payments.length > 0 ? 'payment' : 'merge')
  const kinds = new Set(orders.map(kindOf))
  const [first, ...later] = orders.flatMap(({ action }) => action ?? [])
  const isCovered = (other: Action) => handlerOf(other).covers?.(first!, other)
  if (kinds.size !== 1 || !later.every(isCovered)) throw unsound('it is not one thing')
}

/**
 * A new token's label is in what is signed, so the file's word for it does not count. Any other token may have
 * a namesake that this computer has never heard of.
 */
function labelOf({ coin, asset, orders }: Contents<'plan'>): AssetLabel {
  const created = tokenCreatedBy(orders[0]?.action)
  const tickers = new Tickers([coin])
  if (!created) return asset.id === NATIVE ? coin : tickers.mark(asset, { inDoubt: true })
  return tickers.mark({ id: asset.id, ...created })
}

function recompute(wallet: Wallet, file: Uint8Array) {
  const { key, network, contents } = readOfflineFile('plan', file, wallet.keys.all())
  const { coin, orders } = contents
  const asset = labelOf(contents)
  const keys: NetworkKeys = networkKeys(key.viewKey, network)
  checkUniform(orders)
  for (const label of [coin, asset]) checkLabel(label)
  const drafts = orders.map((order) => draftOf(order, keys))
  if (coin.id !== NATIVE || drafts.some((draft) => assetOf(draft) !== asset.id))
    throw unsound('it names another asset than it moves')
  const steps = orders.map((order, i) => stepOf(order, drafts[i]!, key.id))
  return { key, keys, coin, asset, orders, steps }
}

/** What the online computer could misname, by the figures and ids that are signed. */
function describeSigned(
  { keys, coin, asset, orders }: ReturnType<typeof recompute>,
  amount: bigint,
): string[] {
  const { action } = orders[0]!
  const scales = [...new Set([asset, coin])].map(
    ({ ticker, decimals }) => `${ticker} ${count(decimals, 'decimal')}`,
  )
  const what = asset.id === NATIVE ? "the network's coin" : `the token ${asset.id}`
  const moves = amount > 0n ? `moves ${formatCount(amount)} of ${what} and ` : ''
  const isOnOnePosition = isPositionAction(action) && action.sequence > 0 && orders.length === 1
  const sentences = [
    `Names and decimals come from the online computer, which gives ${scales.join(' and ')}. In the smallest units this ${moves}costs ${formatCount(feeOf(orders))}, on the network ${keys.chainId}.`,
    isOnOnePosition &&
      `It acts on the ${featureOf(action).positionNoun ?? 'position'} ${hexOf(action.position)}.`,
    ...((action && handlerOf(action).details?.(action)) ?? []),
    `Once signed, it can be sent until ${formatDateTime(Math.max(...orders.map(({ expiresAt }) => expiresAt)))}.`,
  ]
  return sentences.filter((sentence) => sentence !== false)
}

export function reviewOffline(wallet: Wallet, file: Uint8Array): PlanView {
  const recomputed = recompute(wallet, file)
  const { key, coin, asset, steps } = recomputed
  const amount = steps.reduce((sum, step) => sum + amountOf(step), 0n)
  const spends = steps.flatMap(inputsOf)
  const hiddenAmong =
    spends.length === 0
      ? 0
      : Math.min(...spends.map(({ ring }) => realMembers(ring.map(({ index }) => index))))
  const warnings = [...describeSigned(recomputed, amount), ...ringWarnings(hiddenAmong)]
  const id = spends[0] ? hexOf(spends[0].note.keyImage).slice(0, 24) : 'offline'
  return planView(
    id,
    { asset, amount, steps, warnings },
    { coin, key, hiddenAmong, labelOf: () => undefined },
  )
}

export async function signOffline(
  wallet: Wallet,
  { file, ...authority }: Authority & { file: Uint8Array },
  host: SigningWorkers & Pick<Host, 'random'>,
  call: Call,
): Promise<string> {
  const { key, keys, orders } = recompute(wallet, file)
  const spendKey = await wallet.spendKey(key.id, authority)
  const transactions: Uint8Array[] = []
  for (const order of orders) {
    call.progress('Signing', transactions.length, orders.length)
    transactions.push((await host.sign({ order, keys, spendKey, readers: [] }, call.signal, () => {})).bytes)
  }
  return writeOfflineFile(
    'signed',
    { transactions },
    { viewKey: key.viewKey, network: keys.chainId, random: host.random },
  )
}
