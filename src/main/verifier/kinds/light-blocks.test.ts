import { describe, expect, it } from 'vitest'
import { listVectors, readVector, vectorsAbsent } from '../../../../test/support/vectors.ts'
import { checkLightBlocks } from './light-blocks.ts'

describe.skipIf(vectorsAbsent)("the light client's model-based cases", () => {
  it.each(listVectors('light-client'))('%s', (name) => {
    const file = readVector(name)
    const verdicts = file.input.map(({ verdict }) => verdict)
    expect(checkLightBlocks(file)).toMatchObject({ verdicts, valid: verdicts.at(-1) === 'SUCCESS' })
  })
})
