import { z } from 'zod'
import { formatCount, groupAmount } from '../../../shared/amount.ts'
import { readableFact, type Fact } from '../../../shared/facts.ts'
import { formatDate, formatExactTime } from '../../../shared/time.ts'
import type { JsonSchema } from '../rpc/open-rpc.ts'

type Row = Record<string, unknown>

/**
 * A result with its figures as people read them: amounts and counts grouped, percentages signed, and times on
 * this computer's clock. Its schema says which is which, so a memo that looks like a figure stays as it is.
 */
export const withReadableFigures = (schema: z.ZodType, result: Row) =>
  convert(z.toJSONSchema(schema), result) as Row

function convert(schema: JsonSchema | undefined, value: unknown): unknown {
  if (schema === undefined || value === null) return value
  if (schema.anyOf) return schema.anyOf.reduce((so, option) => convert(option, so), value as unknown)
  if (schema.properties?.label && schema.properties.value) return readableFact(value as Fact)
  if (Array.isArray(value)) return value.map((item) => convert(schema.items as JsonSchema, item))
  if (typeof value === 'object') {
    const fields = schema.properties as Record<string, JsonSchema> | undefined
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [key, convert(fields?.[key], inner)]),
    )
  }
  if (typeof value === 'number') return [schema.type].flat().includes('integer') ? formatCount(value) : value
  if (typeof value !== 'string') return value
  if (schema.unit === 'amount') return groupAmount(value)
  if (schema.unit === 'percent') return `${groupAmount(value)}%`
  return schema.format === 'date-time' ? `${formatDate(value)}, ${formatExactTime(value)}` : value
}
