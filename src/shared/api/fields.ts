import { z } from 'zod'

export const MAX_FILE_BYTES = 48 * 2 ** 20
export const DEFAULT_PAGE = 20
export const MAX_PAGE = 100

/** An id, cursor or other short value that the API itself handed out. */
export const Id = z.string().min(1).max(200)
export const Name = z.string().trim().min(1).max(64)
export const Label = z.string().max(500)
export const Memo = z.string().max(1000).describe('Seen by the recipient alone; at most 128 bytes of UTF-8')
export const Address = z.string().max(1000)
// A schema's own refusal completes "The amount …". A unit tells the command line how to explain and show it.
export const Amount = z
  .string('must be a number in quotation marks, such as "12.5"')
  .max(64, 'must be a number, such as 12.5')
  .meta({ unit: 'amount', description: 'A decimal string, such as "12.5"' })
export const Percent = z
  .string('must be a percentage in quotation marks, such as "5"')
  .max(16, 'must be a percentage, such as 5')
  .meta({ unit: 'percent', description: 'A percentage as a decimal string, such as "5"' })
export const Time = z.iso.datetime({ offset: true })
export const Count = z.int().nonnegative()
export const Seconds = z.int().min(1).meta({ unit: 'seconds' })
export const Url = z.string().min(1).max(500)
export const Done = z.object({})

/** The command line takes these from the environment, a file or a prompt, never from its arguments. */
export const Secret = z.string().max(2000).meta({ secret: true })

/** The command line takes a path in place of these. */
export const FileContent = z
  .base64()
  .max((MAX_FILE_BYTES / 3) * 4, `must be at most ${MAX_FILE_BYTES / 2 ** 20} MiB`)
  .meta({ file: true, description: 'The bytes of a file, in base64' })

export const SavedFile = z.object({
  name: z.string().describe('A suggested file name'),
  base64: z.string(),
})
export type SavedFile = z.output<typeof SavedFile>

export const Lock = z
  .union(
    [z.strictObject({ height: Count }), z.strictObject({ time: Time })],
    'must name either a height or a time',
  )
  .describe('The block height or time from which the money can be spent')
export type Lock = z.output<typeof Lock>

export const AssetLabel = z.object({
  id: z.string().describe('"native", or the token\'s id'),
  name: z.string(),
  ticker: z.string(),
  decimals: Count,
  distinctTicker: z
    .string()
    .optional()
    .describe(
      "The ticker and the start of the id. Set, and to be shown, if a token's ticker may be taken for another",
    ),
})
export type AssetLabel = z.output<typeof AssetLabel>

export const asset = Id.optional().describe("A token's id; the native coin by default")
export const account = Id.optional().describe(
  "An account's id or name; by default the first, or all of them in a list or a balance",
)
export const task = Id.optional().describe('A name of your choice, for progress events and task.cancel')

export const onNetwork = {
  network: Id.optional().describe("A network's id or name; the current one by default"),
}
export const ofWallet = { wallet: Name.describe("The wallet's name") }
export const inWallet = { ...ofWallet, ...onNetwork }

/** For methods that need a spend key. */
export const authority = {
  password: Secret.optional().describe("The wallet's password; lets a locked wallet sign this once"),
  keyPassword: Secret.optional().describe("The key entry's second password, if it has one"),
}

export const paging = {
  limit: z
    .int()
    .min(1)
    .max(MAX_PAGE)
    .default(DEFAULT_PAGE)
    .describe(`The most rows to give, up to ${MAX_PAGE}`),
  starting_after: Id.optional().describe('Gives the rows that follow the row with this id'),
  ending_before: Id.optional().describe('Gives the rows that precede the row with this id'),
}

export const page = <Row extends z.ZodType>(row: Row) =>
  z.object({ data: z.array(row), hasMore: z.boolean() })

/** A list that is short by a stated limit, and so comes whole. */
export const list = <Row extends z.ZodType>(row: Row) => z.object({ data: z.array(row) })
