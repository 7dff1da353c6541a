// How the columns of a payment list are described, and chosen where the list leaves them open.
import { z } from 'zod'
import { Count } from './fields.ts'

const column = (what: string, orNone = '') =>
  z
    .union([z.string().min(1).max(200), z.int().min(1)])
    .optional()
    .describe(
      `The column of ${what}: its heading, letter or number from 1${orNone}. Found by default, if it is certain`,
    )

export const listChoice = {
  addressColumn: column('the addresses'),
  amountColumn: column('the amounts'),
  memoColumn: column('the memos', ', or "none"'),
  nameColumn: column("the recipients' names", ', or "none"'),
  ignoreUnits: z
    .array(z.string().min(1).max(200))
    .max(10)
    .optional()
    .describe('Units that the list mentions, such as EUR, though its figures are to be paid as they stand'),
}
export type ListChoice = z.output<z.ZodObject<typeof listChoice>>

export const ListQuestion = z.enum(['addressColumn', 'amountColumn', 'memoColumn', 'ignoreUnits'])
export type ListQuestion = z.output<typeof ListQuestion>

export const ListColumn = z.object({
  letter: z.string(),
  heading: z.string(),
  role: z.enum(['address', 'amount', 'memo', 'name']).nullable(),
})
export type ListColumn = z.output<typeof ListColumn>

export const ListTable = z.object({
  columns: z.array(ListColumn),
  rows: z.array(z.object({ number: Count, cells: z.array(z.string()) })).describe('The first five payments'),
  count: Count.describe('Payments in all'),
  units: z.array(z.string()).describe('Other assets and units that the list mentions'),
  question: z
    .object({ field: ListQuestion, message: z.string() })
    .nullable()
    .describe('What must be settled before the list is read, and the parameter that does it'),
})
export type ListTable = z.output<typeof ListTable>
