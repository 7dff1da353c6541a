// "npm run docs:api": writes the reference in docs/api.md from the API table. The text above the mark is kept.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { openRpcDocument, type JsonSchema } from '../src/main/hosts/rpc/open-rpc.ts'

export const API_PAGE = join(import.meta.dirname, '../docs/api.md')
const MARK = '<!-- From here on, "npm run docs:api" writes this page. -->'

function shapeOf(schema: JsonSchema, named: Map<string, string>, isTop = false): string {
  const inner = (part: unknown) => shapeOf(part as JsonSchema, named)
  if (schema.anyOf) return schema.anyOf.map(inner).join(' | ')
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ')
  if (schema.type === 'array') return `[${inner(schema.items)}]`
  if (schema.type !== 'object')
    return schema.format === 'date-time' ? 'time' : [schema.type].flat().join(' | ')
  const fields = Object.entries(schema.properties ?? {})
  const name = named.get(fields.map(([key]) => key).join())
  if (name && !isTop) return name
  return `{${fields.map(([key, value]) => `${key}${schema.required?.includes(key) ? '' : '?'}: ${inner(value)}`).join(', ')}}`
}

/** The objects that the table exports by name. */
async function namedObjects(): Promise<[string, JsonSchema][]> {
  const files = [
    'fields',
    'wallets',
    'accounts',
    'history',
    'contacts',
    'payments',
    'tokens',
    'staking',
    'networks',
    'explorer',
    'proofs',
    'app',
  ]
  const modules = await Promise.all(files.map((file) => import(`../src/shared/api/${file}.ts`)))
  return modules
    .flatMap((module) => Object.entries<{ shape?: object; toJSONSchema(): JsonSchema }>(module))
    .filter(([, value]) => Object.keys(value.shape ?? {}).length > 0)
    .map(([name, value]) => [name, value.toJSONSchema()])
}

export async function apiPage(): Promise<string> {
  const document = openRpcDocument()
  const objects = await namedObjects()
  const named = new Map(objects.map(([name, { properties }]) => [Object.keys(properties!).join(), name]))
  const shape = (schema: JsonSchema) => `\`${shapeOf(schema, named)}\``
  const item = (name: string, schema: JsonSchema, isRequired: boolean) => {
    const usual = schema.default === undefined ? '' : `, default \`${JSON.stringify(schema.default)}\``
    return `- \`${name}\`: ${shape(schema)}${usual || (isRequired ? '' : ', optional')}${schema.description ? `. ${schema.description.replace(/\.$/, '')}.` : ''}`
  }
  const blocks = [
    '## Methods',
    ...document.methods.flatMap((method) => [
      `### ${method.name}`,
      `${method.summary}${method['x-access'] === 'read' ? ' Open to the read-only token.' : ''}`,
      method.params
        .toSorted((a, b) => a['x-position'] - b['x-position'])
        .map(({ name, schema, required }) => item(name, schema, required))
        .join('\n'),
      `Returns ${shape(method.result.schema)}.`,
    ]),
    '## Events',
    document['x-events'].map(({ name, schema }) => item(name, schema, true)).join('\n'),
    '## Objects',
    ...objects.flatMap(([name, { properties, required = [] }]) => [
      `### ${name}`,
      Object.entries(properties!)
        .map(([key, schema]) => item(key, schema as JsonSchema, required.includes(key)))
        .join('\n'),
    ]),
  ]
  const [introduction] = readFileSync(API_PAGE, 'utf8').split(MARK)
  return `${introduction}${[MARK, ...blocks.filter(Boolean)].join('\n\n')}\n`
}

if (import.meta.main) writeFileSync(API_PAGE, await apiPage())
