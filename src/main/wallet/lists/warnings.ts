import { isSamePerson, nameKey } from '../books/names.ts'
import { capped } from '../words.ts'
import { listOf, quote } from './refusal.ts'

const MAX_SHOWN = 5
/** The names of one address are compared in pairs, up to so many. */
const MAX_SPELLINGS = 20

export interface ListedPayment {
  row: number
  address: string
  amount: bigint
  memo: string
  /** Empty if the list names nobody. */
  name: string
}

export function repeatedRows(payments: ListedPayment[]): string[] {
  const alike = Map.groupBy(payments, ({ address, amount, memo }) => `${address} ${amount} ${memo}`)
  const groups = [...alike.values()].filter((group) => group.length > 1)
  return capped(
    groups.map((group) => {
      const rows = listOf(group.slice(0, MAX_SHOWN).map(({ row }) => String(row)))
      return `Rows ${rows} are the same payment. Each will be paid.`
    }),
    'more payments are repeated.',
  )
}

/** A row that was copied, and whose address was not changed. */
export function sharedAddresses(payments: ListedPayment[]): string[] {
  const named = payments.filter(({ name }) => name !== '')
  const warnings = [...Map.groupBy(named, ({ address }) => address).values()].flatMap((group) => {
    const spellings = [...Map.groupBy(group, ({ name }) => nameKey(name)).values()]
      .map(([first]) => first!)
      .slice(0, MAX_SPELLINGS)
    const differs = ({ name }: ListedPayment) => spellings.some((other) => !isSamePerson(name, other.name))
    const shown = spellings.filter(differs).slice(0, MAX_SHOWN)
    if (shown.length === 0) return []
    const [rows, names] = [shown.map(({ row }) => String(row)), shown.map(({ name }) => quote(name))]
    return `Rows ${listOf(rows)} pay one address under different names: ${listOf(names)}. Check that it is meant for each.`
  })
  return capped(warnings, 'more addresses have different names.')
}
