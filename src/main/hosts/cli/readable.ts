import { tickerOf } from '../../../shared/ticker.ts'

type Row = Record<string, unknown>

/** Text that people write is cut to this length in a table. Figures and ids never are. */
const MAX_TEXT = 48
const TEXT_COLUMNS = ['memo', 'note', 'label', 'hint']

const isRow = (value: unknown): value is Row =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
const heading = (key: string) => key.replace(/(?=[A-Z])/g, ' ').toLowerCase()

/** A memo or a name cannot move the cursor, recolour the terminal or reverse a line. */
export const inert = (text: string) => text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, ' ')

function cell(value: unknown): string {
  if (value === null || value === undefined) return ''
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (Array.isArray(value)) return value.map(cell).join('; ')
  if (!isRow(value)) return inert(String(value))
  if ('ticker' in value) return cell(tickerOf(value as { ticker: string }))
  if ('label' in value && 'amount' in value) return `${cell(value.label)} ${cell(value.amount)}`
  return Object.entries(value)
    .filter(([, inner]) => cell(inner) !== '')
    .map(([key, inner]) => `${heading(key)} ${cell(inner)}`)
    .join(', ')
}

export function align(lines: string[][]): string[] {
  const widths = lines[0]!.map((_, column) =>
    lines.reduce((most, line) => Math.max(most, line[column]!.length), 0),
  )
  return lines.map((line) =>
    line
      .map((text, column) => text.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  )
}

function table(rows: Row[], chosen?: readonly string[]): string[] {
  const columns = (chosen ?? Object.keys(rows[0]!)).filter((key) => rows.some((row) => cell(row[key]) !== ''))
  const fit = (key: string, text: string) =>
    text.length > MAX_TEXT && TEXT_COLUMNS.includes(key) ? `${text.slice(0, MAX_TEXT - 1)}…` : text
  return align([
    columns.map((key) => heading(key).toUpperCase()),
    ...rows.map((row) => columns.map((key) => fit(key, cell(row[key])))),
  ])
}

/** A result as people read it: facts one to a line, then each list as a table. */
export function readable(result: Row, columns?: readonly string[]): string {
  const { hasMore, notice, ...rest } = result
  const facts: string[][] = []
  const sections: string[][] = []
  for (const [key, value] of Object.entries(rest)) {
    if (key === 'data' && Array.isArray(value)) {
      sections.push(value.length > 0 ? table(value, columns) : ['Nothing to show.'])
      const last = value.at(-1)
      if (hasMore)
        sections.push([
          `There is more: add ${last.id ? `--starting-after ${last.id}` : `--cursor ${last.cursor}`}`,
        ])
    } else if (Array.isArray(value)) {
      if (value.length === 0) continue
      const lines = value.every(isRow) ? table(value) : value.map(cell)
      sections.push([`${heading(key)}:`, ...lines.map((line) => `  ${line}`)])
    } else if (cell(value) !== '') facts.push([`${heading(key)}:`, cell(value)])
  }
  if (facts.length > 0) sections.unshift(align(facts))
  if (notice) sections.push([`Warning: ${cell(notice)}`])
  return sections.map((lines) => lines.join('\n')).join('\n\n') || 'Done.'
}
