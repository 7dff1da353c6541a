// All that a program may rely on, one fact to a line. Run this file to freeze a release's surface.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createProgram } from '../../src/main/hosts/cli/program.ts'
import { openRpcDocument } from '../../src/main/hosts/rpc/open-rpc.ts'
import { VERSION } from '../../src/shared/version.ts'

export const SURFACES = join(import.meta.dirname, '../fixtures/api')

function* fields(path, schema) {
  for (const option of schema.anyOf ?? []) yield* fields(path, option)
  for (const value of schema.enum ?? []) yield `${path} = ${value}`
  if (schema.items) yield* fields(`${path}[]`, schema.items)
  else if (schema.properties) {
    for (const [name, inner] of Object.entries(schema.properties)) yield* fields(`${path}.${name}`, inner)
  } else if (schema.type && !schema.enum) yield `${path}: ${schema.type}`
}

function* commands(path, command) {
  yield `${path} ${command.registeredArguments.map((argument) => argument.name()).join(' ')}`.trim()
  for (const { long } of command.options) yield `${path} ${long}`
  for (const child of command.commands) yield* commands(`${path} ${child.name()}`, child)
}

export function surface() {
  const document = openRpcDocument()
  const methods = document.methods.flatMap(({ name, params, result }) => [
    `${name} exists`,
    ...params.flatMap((param) => [
      ...fields(`${name} takes ${param['x-position']} ${param.name}`, param.schema),
      ...(param.required ? [`${name} requires ${param.name}`] : []),
    ]),
    ...fields(`${name} gives `, result.schema),
  ])
  const events = document['x-events'].flatMap(({ name, schema }) => [...fields(`event ${name} `, schema)])
  return [...methods, ...events, ...commands('sotto', createProgram())]
}

/** What a program written against `before` would trip over. */
export function breaksOf(before, now) {
  const [old, kept] = [new Set(before), new Set(now)]
  const isDemand = (line) => line.includes(' requires ')
  return [
    ...before.filter((line) => !isDemand(line) && !kept.has(line)),
    ...now.filter((line) => isDemand(line) && !old.has(line) && old.has(`${line.split(' ')[0]} exists`)),
  ]
}

if (import.meta.main) writeFileSync(join(SURFACES, `${VERSION}.txt`), `${surface().join('\n')}\n`)
