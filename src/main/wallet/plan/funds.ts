import type { AssetLabel } from '../../../shared/api/fields.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { Action } from '../../ledger/actions.ts'
import { MAX_INPUTS } from '../../ledger/limits.ts'
import type { PoolName } from '../../ledger/notes.ts'
import { type BundleShape, transactionSize } from '../../ledger/transaction/size.ts'
import type { StoredAccount } from '../books/accounts.ts'
import type { Recipient } from '../books/history/rows.ts'
import type { OwnNote } from '../books/notes.ts'
import { tokenCreatedBy } from '../features/table.ts'
import { NATIVE, sumOf, withTicker } from '../formats.ts'
import type { Outbox } from '../send/outbox.ts'
import { feeAt, type FeeRate } from './fees.ts'
import type { Coin, Step } from './plan.ts'
import { selectCoins } from './selection.ts'
import { shortfall, type ShortfallParts } from './shortfall.ts'

export interface FundsParts extends ShortfallParts {
  outbox: Pick<Outbox, 'inputs' | 'returning' | 'contested'>
}

interface PoolFunds {
  asset: AssetLabel
  /** Ascending by amount. */
  coins: Coin[]
  /** These go into the next step whatever it needs. */
  forced: Coin[]
  /** The user named its notes. */
  isChosen: boolean
  /** It holds notes of a refused payment. Each step then spends the last one's change, and falls with it. */
  isChained: boolean
  /** What the steps so far take out of the account. */
  spent: bigint
}

export interface Source {
  account: StoredAccount
  /** What is paid. The fee is in the native coin whatever this is. */
  asset: AssetLabel
  rate: FeeRate
  /** The ids of the only notes to spend. */
  notes?: string[]
  /** The ids of notes that a lost payment spent, and that this one must, so that only one confirms. */
  mustSpend?: string[]
}

/** What one transaction is to do. */
interface StepSpec {
  payments?: Recipient[]
  action?: Action
  positionSalt?: Uint8Array
  /** What the action takes out of the notes of the asset. */
  outflow?: bigint
  /** Spends exactly these coins of the asset. */
  inputs?: Coin[]
  /** The fee comes out of the payments, which the caller then lowers. */
  isFeeIncluded?: boolean
}

const ascending = (a: Coin, b: Coin) => (a.amount < b.amount ? -1 : Number(a.amount > b.amount))
const coinOf = ({ id, amount }: OwnNote): Coin => ({ note: id, amount })

export const tooManyInputs = (inputs: number) =>
  new SottoError('too_many_inputs', `This takes ${inputs} notes, and one transaction holds ${MAX_INPUTS}.`, {
    field: 'amount',
  })

/** An account's money while a plan is being made. Each step takes coins out, and puts its change back. */
export class Funds {
  readonly steps: Step[] = []
  readonly source: Source
  readonly #parts: FundsParts
  readonly #pool: PoolName
  readonly #pools: Record<PoolName, PoolFunds>

  constructor(parts: FundsParts, source: Source) {
    this.source = source
    this.#parts = parts
    this.#pool = source.asset.id === NATIVE ? 'native' : 'token'
    const chosen = this.#chosenNotes()
    const native = this.#poolFunds(parts.light.nativeAsset(), chosen)
    this.#pools = { native, token: this.#pool === 'token' ? this.#poolFunds(source.asset, chosen) : native }
  }

  /** The coins of the asset, largest first. Unless they were chosen, without those worth less than their fee. */
  worthSpending(): Coin[] {
    const { coins, forced, isChosen } = this.#pools[this.#pool]
    const perInput = this.#pool === 'native' && !isChosen ? this.feeOf({}, 2) - this.feeOf({}, 1) : 0n
    return [...forced, ...coins.filter(({ amount }) => amount > perInput).reverse()]
  }

  /** Refuses at once what no choice of coins could pay. */
  require(amount: bigint): void {
    const { coins, forced } = this.#pools[this.#pool]
    if (sumOf(coins) + sumOf(forced) < amount)
      throw this.lack(amount + (this.#pool === 'native' ? this.feeOf({}, 1) : 0n))
  }

  /** The fee of a step in the native coin alone. */
  feeOf(spec: StepSpec, inputs: number): bigint {
    return feeAt(this.source.rate, {
      size: this.#sizer(spec, undefined)(inputs),
      inputs,
      action: spec.action,
    })
  }

  /** Plans one more step. A refusal leaves the funds as they were. */
  add(spec: StepSpec): Step {
    const { payments = [], action, positionSalt, outflow = 0n, isFeeIncluded } = spec
    const paid = sumOf(payments) + outflow
    const isToken = this.#pool === 'token'
    const tokenInputs = isToken ? this.#take('token', () => paid, spec.inputs) : []
    const created = tokenCreatedBy(action)
    const token = isToken
      ? { inputs: tokenInputs, change: sumOf(tokenInputs) - paid }
      : created && { inputs: [], change: created.supply }
    const sizeWith = this.#sizer(spec, token?.inputs.length)
    const feeWith = (inputs: number) =>
      feeAt(this.source.rate, { size: sizeWith(inputs), inputs: inputs + tokenInputs.length, action })
    const need = (inputs: number) => (isToken ? 0n : paid) + (isFeeIncluded ? 0n : feeWith(inputs))
    const inputs = this.#take('native', need, isToken ? undefined : spec.inputs)
    const native = { inputs, change: sumOf(inputs) - need(inputs.length) }
    const size = sizeWith(inputs.length)
    this.#book('native', native)
    if (isToken) this.#book('token', token!)
    const step = {
      account: this.source.account,
      fee: feeWith(inputs.length),
      size,
      action,
      positionSalt,
      payments,
      native,
      token,
    }
    this.steps.push(step)
    return step
  }

  lack(need: bigint, pool = this.#pool): SottoError {
    const { asset, isChosen, spent } = this.#pools[pool]
    if (!isChosen) return shortfall(this.#parts, this.source.account, asset, spent + need)
    const message = `This needs ${withTicker(spent + need, asset)}, which is more than the chosen notes hold. Choose more.`
    return new SottoError('insufficient_funds', message, { field: 'notes' })
  }

  #chosenNotes(): OwnNote[] {
    const { notes } = this.#parts
    const { account, asset, notes: ids = [] } = this.source
    const stateOf = notes.states()
    return [...new Set(ids)].map((id) => {
      const note = notes.get(id, 'notes')
      const fault =
        (stateOf(note) !== 'spendable' && `is ${stateOf(note)}`) ||
        (note.account !== account.id && `is not in the account "${account.name}"`) ||
        (note.asset !== asset.id && note.asset !== NATIVE && 'holds another asset')
      if (fault)
        throw new SottoError('unusable_note', `One of the chosen notes ${fault}. Leave it out.`, {
          field: 'notes',
        })
      return note
    })
  }

  /** A payment that a provider refused might yet confirm. Spending one of its notes again rules that out. */
  #poolFunds(asset: AssetLabel, allChosen: OwnNote[]): PoolFunds {
    const chosen = allChosen.filter((note) => note.asset === asset.id)
    const isChosen = chosen.length > 0
    const notes = isChosen ? chosen : this.#parts.notes.spendable(this.source.account.id, asset.id)
    const contested = new Set([...this.#parts.outbox.contested(), ...(this.source.mustSpend ?? [])])
    const isForced = ({ id }: OwnNote) => contested.has(id) || (isChosen && chosen.length <= MAX_INPUTS)
    const coins = notes.filter((note) => !isForced(note)).map(coinOf)
    return {
      asset,
      coins: coins.sort(ascending),
      forced: notes.filter(isForced).map(coinOf),
      isChosen,
      isChained: notes.some(({ id }) => contested.has(id)),
      spent: 0n,
    }
  }

  /** The size by the number of native inputs, which may be more than a transaction holds. */
  #sizer({ payments = [], action }: StepSpec, tokenInputs: number | undefined): (inputs: number) => number {
    const paying = { outputs: payments.length + 1, locks: payments.filter(({ lock }) => lock).length }
    const token: BundleShape | undefined =
      tokenInputs === undefined ? undefined : { inputs: tokenInputs, ...paying }
    const sizeWith = (inputs: number) =>
      transactionSize({ native: { inputs, ...(token ? { outputs: 1 } : paying) }, token, action })
    const [one, two] = [sizeWith(1), sizeWith(2)]
    return (inputs) => one + (inputs - 1) * (two - one)
  }

  #take(pool: PoolName, need: (inputs: number) => bigint, exactly: Coin[] | undefined): Coin[] {
    const { coins, forced } = this.#pools[pool]
    const picked = exactly ? selectCoins([], exactly, need) : selectCoins(coins, forced, need)
    if (!picked) throw this.lack(need(Math.max(1, (exactly ?? [...coins, ...forced]).length)), pool)
    if (picked.length > MAX_INPUTS) throw tooManyInputs(picked.length)
    return picked
  }

  #book(pool: PoolName, { inputs, change }: { inputs: Coin[]; change: bigint }): void {
    const funds = this.#pools[pool]
    const isLeft = (coin: Coin) => !inputs.includes(coin)
    funds.forced = funds.forced.filter(isLeft)
    funds.coins = funds.coins.filter(isLeft)
    funds.spent += sumOf(inputs) - change
    if (change === 0n) return
    const coin = { changeOf: this.steps.length, amount: change }
    if (funds.isChained) funds.forced.push(coin)
    else funds.coins.splice(funds.coins.findLastIndex(({ amount }) => amount <= change) + 1, 0, coin)
  }
}
