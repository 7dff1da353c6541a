import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { Call } from '../../../shared/api/method.ts'
import type { Plan as PlanView } from '../../../shared/api/payments.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import type { Action } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { PoolName } from '../../ledger/notes.ts'
import type { StoredAccount } from '../books/accounts.ts'
import type { Recipient } from '../books/history/rows.ts'
import { statedAmount } from '../features/table.ts'
import { sumOf } from '../formats.ts'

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
  /** What it moves in all. */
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
  /** Set if a provider says that its multiple of the minimum fee will not get into the next block. */
  outbid?: { multiple: number; needed: number }
  /** Makes the same plan anew, at this multiple and under this key, and offers it for review. */
  again?(feeMultiple: number, key: string, call: Call): Promise<PlanView>
  /** Whether another plan for the same thing has gone ahead since, and could confirm beside this one. */
  isOvertaken?(): boolean
}

export const POOLS: PoolName[] = ['native', 'token']

export const inputsOf = <Input>(step: Step<Input>): Input[] =>
  POOLS.flatMap((pool) => step[pool]?.inputs ?? [])

export const purposeOf = (request: unknown[]) => hexOf(sha256(Buffer.from(JSON.stringify(request))))

export const feeOf = (steps: { fee: bigint }[]) => steps.reduce((sum, { fee }) => sum + fee, 0n)

/** What a step moves, as far as the step itself says. */
export function amountOf({ action, payments, native, token }: Step<unknown>): bigint {
  if (!action) return payments.length > 0 ? sumOf(payments) : ((token ?? native)?.change ?? 0n)
  return statedAmount(action) ?? 0n
}

export function planOf(asset: Plan['asset'], steps: Step[], warnings: string[] = []): Plan {
  return { asset, steps, warnings, amount: steps.reduce((sum, step) => sum + amountOf(step), 0n) }
}

export const plannedNote = (coin: Coin) => ('note' in coin ? coin.note : undefined)
