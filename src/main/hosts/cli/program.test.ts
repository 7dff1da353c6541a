import { expect, it } from 'vitest'
import { METHODS } from '../../../shared/api/table.ts'
import { defaultParameters } from '../../ledger/parameters.ts'
import { wordsOf } from './method-commands.ts'
import { parametersOf } from './parameters.ts'
import { createProgram } from './program.ts'

const child = (parent, name) => parent.commands.find((command) => command.name() === name)

it('has a described command for every method, which takes no secret as an argument', () => {
  const program = createProgram()
  for (const [name, method] of Object.entries(METHODS)) {
    const [group, verb] = wordsOf(name)
    const command = child(child(program, group), verb)
    expect(command.description(), name).toMatch(/\.$/)
    const typed = [...command.registeredArguments, ...command.options].map((part) => part.name())
    expect(
      typed.filter((word) => /(password|phrase|secret)$/.test(word)),
      name,
    ).toEqual([])
    expect(typed.length, name).toBeGreaterThanOrEqual(parametersOf(method).length)
  }
})

/** Every argument and flag of every command, with its help as it is printed. */
function* partsOf(command, path = 'sotto') {
  const help = command.createHelp()
  for (const argument of command.registeredArguments) {
    const [name, text] = [argument.name(), argument.description]
    yield { path: `${path} <${name}>`, name, value: name, text, isOptional: !argument.required }
  }
  for (const option of command.options) {
    const [name, value] = [option.name(), /<(.*?)\.*>/.exec(option.flags)?.[1]]
    const text = option.description && help.optionDescription(option)
    yield { path: `${path} --${name}`, name, value, text, isOptional: !option.mandatory }
  }
  for (const inner of command.commands) yield* partsOf(inner, `${path} ${inner.name()}`)
}

const PARTS = [...partsOf(createProgram())]
const NUMERIC = /^(amount|percent|seconds|number|count|port|height)\b/
const UNIT =
  /\b(in (coins|tokens|percent|seconds)|blocks?|rows|words|digits|validators|port|columns?|times)\b/
const pathsOf = (parts) => parts.map(({ path }) => path)

it('says what every command, argument and flag is', () => {
  const commandsOf = (command) => [command, ...command.commands.flatMap(commandsOf)]
  expect(commandsOf(createProgram()).filter((command) => !command.description())).toEqual([])
  expect(PARTS.length).toBeGreaterThan(600)
  expect(pathsOf(PARTS.filter(({ text }) => !/^[A-Z"]/.test(text)))).toEqual([])
})

it('gives the unit of every number, and the default of every number, time and choice', () => {
  const numeric = PARTS.filter(({ value }) => NUMERIC.test(value))
  expect(numeric.length).toBeGreaterThan(60)
  expect(pathsOf(numeric.filter(({ text }) => !UNIT.test(text)))).toEqual([])
  const defaulted = PARTS.filter(
    ({ value, name }) =>
      NUMERIC.test(value) ||
      value === 'time' ||
      (/^(kind|speed|format|asset|account|wallet|network)$/.test(name) && value === 'value'),
  )
  expect(pathsOf(defaulted.filter(({ isOptional, text }) => isOptional && !/default/.test(text)))).toEqual([])
})

it('gives the defaults that a network is founded with', () => {
  const usual = defaultParameters({ name: 'Co-op' }, 1_000_000n)
  const helpOf = (flag) => PARTS.find(({ path }) => path === `sotto network found --${flag}`).text
  expect(helpOf('issuance')).toMatch(new RegExp(`percentage.*; ${usual.issuanceRate / 100} by default`))
  expect(helpOf('epoch-seconds')).toContain(`; ${usual.epochPeriod / 1000},`)
  expect(helpOf('unbonding-seconds')).toContain(`; ${usual.unbondingPeriod / 1000},`)
  expect(helpOf('heartbeat-seconds')).toContain(`; ${usual.heartbeatPeriod / 1000} by`)
  expect(helpOf('downtime-blocks')).toContain(`; ${usual.downtimeWindow} by`)
  expect(helpOf('minimum-fee-rate')).toContain('default a hundred-millionth of the supply')
  expect(defaultParameters({ name: 'Co-op' }, 10n ** 14n).minimumFeeRate).toBe(10n ** 6n)
  expect([usual.minimumStake, usual.trustingPeriod / usual.unbondingPeriod]).toEqual([1000n, 2 / 3])
})
