import { expect, it } from 'vitest'
import { METHODS } from '../../../shared/api/table.ts'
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
