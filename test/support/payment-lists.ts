// The list reader on a network with the coin COOP and the token MEAL, and two addresses.
import { readPaymentList } from '../../src/main/wallet/lists/payment-list.ts'
import { SottoError } from '../../src/shared/errors.ts'

export const A = `sotto1${'a'.repeat(100)}`
export const B = `sotto1${'b'.repeat(100)}`
export const COOP = { id: 'native', name: 'Harbour Co-op', ticker: 'COOP', decimals: 3 }
export const MEAL = { id: '5e'.repeat(32), name: 'Meal vouchers', ticker: 'MEAL', decimals: 3 }

export const rulesFor = (asset = COOP, assets = [COOP, MEAL]) => ({
  asset,
  assets,
  readMemo: (text) => text,
  readAddress(text) {
    if ([A, B].includes(text.toLowerCase())) return text.toLowerCase()
    throw new SottoError('invalid_address', 'This is not an address.')
  },
})

export const read = (source, choice = {}, asset = COOP) => readPaymentList(source, rulesFor(asset), choice)

/** In whole coins. */
export const amountsOf = (...args) => read(...args).payments.map(({ amount }) => Number(amount) / 1000)

export function refusalOf(...args) {
  try {
    return { paid: amountsOf(...args) }
  } catch (error) {
    return { code: error.code, field: error.field, message: error.message }
  }
}
