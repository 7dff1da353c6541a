// An order is a step with all that signing needs from the ledger. The signer believes none of its figures:
// it opens each input with its own view key, and sends what is left to its own change address.
import * as P from 'micro-packed'
import { formatAddress } from '../../../shared/address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { deriveAddress, readAddress } from '../../crypto/addresses.ts'
import type { NetworkKeys } from '../../crypto/keys.ts'
import { encodeMemo } from '../../crypto/memo.ts'
import { scanNotes } from '../../crypto/scan.ts'
import { Action } from '../../ledger/actions.ts'
import { Amount, Bytes32, list, optional, sameBytes, Text, Time } from '../../ledger/fields.ts'
import { MAX_INPUTS, MAX_OUTPUTS, RING_SIZE } from '../../ledger/limits.ts'
import { Lock, Output, PoolNote } from '../../ledger/notes.ts'
import { Salt } from '../../ledger/positions.ts'
import { type BundleDraft, contextOfDraft, type Draft, type Spend } from '../../ledger/transaction/draft.ts'
import { publicFlows } from '../../ledger/transaction/transaction.ts'
import { handlerOf } from '../features/table.ts'
import { sumOf } from '../formats.ts'
import { CHANGE_INDEX } from '../scan/finding.ts'

const Input = P.struct({
  output: Output,
  context: Bytes32,
  position: P.U8,
  /** Its index in the pool. */
  index: P.U32BE,
  ring: P.array(RING_SIZE, P.struct({ index: P.U32BE, note: PoolNote })),
})
export type Input = P.UnwrapCoder<typeof Input>

export const Order = P.struct({
  /** The number of the account that takes the change. */
  account: P.U32BE,
  expiresAt: Time,
  fee: Amount,
  action: optional(Action),
  positionSalt: optional(Salt),
  payments: list(
    P.struct({ address: Text, amount: Amount, memo: Text, lock: optional(Lock) }),
    MAX_OUTPUTS - 1,
  ),
  native: optional(list(Input, MAX_INPUTS)),
  token: optional(list(Input, MAX_INPUTS)),
})
export type Order = P.UnwrapCoder<typeof Order>

function unsound(reason: string): never {
  throw new SottoError('invalid_plan', `This plan cannot be signed: ${reason}. Make it again.`)
}

function spendOf({ output, context, position, index, ring }: Input, keys: NetworkKeys): Spend {
  const member = ring.find((each) => each.index === index)?.note
  if (!member || !sameBytes(member.key, output.key) || !sameBytes(member.commitment, output.commitment)) {
    unsound('a note is missing from its ring')
  }
  const [note] = scanNotes(keys, [{ ...output, context, position, tag: member.tag }])
  if (!note) unsound("it spends a note that is not this key's")
  return { note, index, ring: ring.map((each) => ({ index: each.index, ...each.note })) }
}

/** In each bundle the change comes last. */
export function draftOf(order: Order, keys: NetworkKeys): Draft {
  const { expiresAt, fee, action, positionSalt } = order
  const [native, token] = [order.native, order.token].map((inputs) =>
    inputs?.map((input) => spendOf(input, keys)),
  )
  if (action && order.payments.length > 0) unsound('it mixes payments with another action')
  if ((action && handlerOf(action).isGenesisOnly) || (!native && (token || !action)))
    unsound('nothing pays its fee')
  const payments = order.payments.map(({ address, ...payment }) => {
    encodeMemo(payment.memo)
    const parsed = readAddress(address, keys.chainId)
    if (formatAddress(parsed) !== address) unsound('an address is not in its usual form')
    return { ...payment, address: parsed }
  })
  const flows = publicFlows(
    action,
    fee,
    contextOfDraft({ native: native && { spends: native, payments: [] }, action }),
  )
  const changeAddress = deriveAddress(keys, { account: order.account, index: CHANGE_INDEX })
  const bundle = (spends: Spend[], paid: typeof payments, inflow: bigint): BundleDraft => {
    const amount = sumOf(spends.map(({ note }) => note)) + inflow - sumOf(paid)
    if (amount < 0n) unsound('it pays more than its notes hold')
    return { spends, payments: [...paid, { address: changeAddress, amount, memo: '' }] }
  }
  return {
    expiresAt,
    fee,
    action,
    positionSalt,
    native: native && bundle(native, token ? [] : payments, flows.native),
    token: token && bundle(token, payments, flows.token?.amount ?? 0n),
  }
}
