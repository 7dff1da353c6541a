import { formatAmount } from '../../../shared/amount.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { Plan as PlanView } from '../../../shared/api/payments.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import type { Action } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { PoolName } from '../../ledger/notes.ts'
import type { StoredAccount } from '../books/accounts.ts'
import { lockView, NATIVE, sumOf } from '../formats.ts'
import type { Recipient } from '../books/history/rows.ts'
import { isWatchOnly, type StoredKey } from '../keys/key-entries.ts'
import { summarise } from './summary.ts'

/** Money to spend: an unspent note, or the change that an earlier step of the same plan will return. */
export type Coin = { amount: bigint } & ({ note: string } | { changeOf: number })

interface Side<Input> {
  inputs: Input[]
  change: bigint
}

/** One transaction, fixed in all that the user reviews. Its payments are in the token if it moves one. */
export interface Step<Input = Coin> {
  account: StoredAccount
  fee: bigint
  size: number
  action?: Action
  positionSalt?: Uint8Array
  payments: Recipient[]
  native?: Side<Input>
  token?: Side<Input>
}

/** Made without the spend key. */
export interface Plan<Input = Coin> {
  asset: AssetLabel
  /** What is paid, staked, issued or burnt in all. */
  amount: bigint
  steps: Step<Input>[]
  warnings: string[]
  /** Names for addresses that are no contact's. */
  labels?: Record<string, string>
  /** What was asked for, by which a reused idempotency key is told from a retry. */
  purpose?: string
  /** An idempotency key of its own, which other plans for the same thing share. */
  key?: string
  /** The lost transaction that it sends again. */
  resends?: string
  /** Whether another plan for the same thing has gone ahead since, and could confirm beside this one. */
  isOvertaken?(): boolean
}

export const POOLS: PoolName[] = ['native', 'token']

export const inputsOf = <Input>(step: Step<Input>): Input[] =>
  POOLS.flatMap((pool) => step[pool]?.inputs ?? [])

export const purposeOf = (request: unknown[]) => hexOf(sha256(Buffer.from(JSON.stringify(request))))

export const feeOf = (steps: { fee: bigint }[]) => steps.reduce((sum, { fee }) => sum + fee, 0n)

/** What a step moves, as far as the step itself says. Unstaking everything names no amount. */
export function amountOf({ action, payments, native, token }: Step<unknown>): bigint {
  if (!action) return payments.length > 0 ? sumOf(payments) : ((token ?? native)?.change ?? 0n)
  if (action.kind === 'issue') return action.supply
  return ('amount' in action ? action.amount : undefined) ?? 0n
}

/** What a review needs beyond the plan. */
export interface Surroundings {
  coin: AssetLabel
  key: StoredKey
  hiddenAmong: number
  labelOf(address: string): string | undefined
  validatorName(id: Uint8Array): string | undefined
}

/** The change of the plan's asset that no later step spends. */
function changeOf({ asset, steps }: Plan<object>): bigint {
  const pool = asset.id === NATIVE ? 'native' : 'token'
  const respent = new Set(
    steps.flatMap((step) => (step[pool]?.inputs ?? []).map((coin) => 'changeOf' in coin && coin.changeOf)),
  )
  return steps.reduce(
    (sum, step, i) => (respent.has(i) || !step[pool]?.inputs.length ? sum : sum + step[pool].change),
    0n,
  )
}

export function planView(id: string, plan: Plan<object>, surroundings: Surroundings): PlanView {
  const { asset, steps, warnings } = plan
  const { coin, key, hiddenAmong, labelOf } = surroundings
  const inAsset = (units: bigint) => formatAmount(units, asset.decimals)
  return {
    plan: id,
    summary: summarise(plan, surroundings),
    payments: steps
      .flatMap((step) => step.payments)
      .map(({ address, amount, memo, lock }) => ({
        address,
        amount: inAsset(amount),
        memo,
        lock: lockView(lock),
        label: labelOf(address) ?? null,
      })),
    asset,
    amount: inAsset(plan.amount),
    fee: formatAmount(feeOf(steps), coin.decimals),
    change: inAsset(changeOf(plan)),
    inputs: steps.flatMap(inputsOf).length,
    size: steps.reduce((sum, { size }) => sum + size, 0),
    transactions: steps.length,
    hiddenAmong,
    needsKeyPassword: key.hasSecondPassword,
    watchOnly: isWatchOnly(key),
    warnings,
  }
}
