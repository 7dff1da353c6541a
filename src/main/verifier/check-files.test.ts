import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { fileOf, reportsOn } from '../../../test/support/proof-files.ts'
import { seededRandom } from '../../../test/support/seeded.ts'
import { listVectors, readVector, vectorsAbsent } from '../../../test/support/vectors.ts'
import { MAX_FILE_BYTES } from '../../shared/api/fields.ts'

const FOLDER = new URL('../../../test/fixtures/proofs/', import.meta.url)
const frozen = (kind) => JSON.parse(readFileSync(new URL(`${kind}.json`, FOLDER)))
/** A raw transaction needs a network, and is tried in test/integration. */
const KINDS = readdirSync(FOLDER)
  .map((name) => name.replace('.json', ''))
  .filter((kind) => kind !== 'transaction')
const utf8 = (text) => new TextEncoder().encode(text)

/** The verdict, or "unreadable". Any other error is a crash. */
function outcomeOf(file) {
  try {
    const { question, ...verdict } = reportsOn(file)[0]
    return verdict
  } catch (error) {
    if (error.code?.startsWith('unreadable')) return 'unreadable'
    throw error
  }
}

const pathsOf = (value, path = []) =>
  typeof value === 'object' && value !== null
    ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsOf(value[key], [...path, key])])
    : []

/** Changes the value at a path so that it means something else, and keeps its form where it has one. */
function mutated(json, path, draw) {
  const copy = structuredClone(json)
  const parent = path.slice(0, -1).reduce((value, key) => value[key], copy)
  const value = parent[path.at(-1)]
  const changeText = () => {
    const at = draw(value.replace(/.=+$/, '').length)
    const digit = /\d/.test(value[at]) ? (Number(value[at]) + 1 + draw(9)) % 10 : draw(10)
    return value.slice(0, at) + digit + value.slice(at + 1)
  }
  const changes = {
    string: () => (value === '' ? '00' : changeText()),
    number: () => value + 1,
    object: () => (Array.isArray(value) && value.length > 0 ? value.slice(1) : 7),
  }
  parent[path.at(-1)] = changes[typeof value]()
  return copy
}

/** The parts of CometBFT's JSON that nothing signs, and of a light-client case that are taken on trust. */
const UNSIGNED = /proposer_priority|^initial\.|^input\.0\.now/

describe.each(KINDS)('a frozen %s', (kind) => {
  const json = frozen(kind)
  const random = seededRandom(kind)
  const draw = (bound) => random(3).reduce((sum, byte) => sum * 256 + byte) % bound
  const verdict = outcomeOf(json)

  test('verifies, and says what it proves, what not, and on whose word', () => {
    const some = expect.arrayContaining([expect.any(String)])
    expect(verdict).toMatchObject({ valid: true, kind, proves: some, doesNotProve: some, restsOn: some })
  })

  test('is refused with any one value changed', () => {
    const paths = pathsOf(json).filter((path) => !UNSIGNED.test(path.join('.')) && !(Number(path.at(-1)) > 3))
    const survivors = paths.filter((path) => outcomeOf(mutated(json, path, draw)).valid)
    expect(survivors).toEqual([])
  })

  test('with a byte changed or its end cut off, is refused or says the same', () => {
    const bytes = fileOf(json)
    for (let round = 0; round < 20; round++) {
      const outcome = outcomeOf(bytes.with(draw(bytes.length), 32 + draw(95)))
      if (outcome.valid) expect(outcome.proves).toEqual(verdict.proves)
      expect(outcomeOf(bytes.slice(0, draw(bytes.length)))).toBe('unreadable')
    }
  })

  test('reads the same with a byte-order mark, CRLF, UTF-16, a code fence, capitals in hex and 0x', () => {
    const text = JSON.stringify(json, null, 2)
    const respelt = (spell) => utf8(text.replace(/"([0-9a-f]{40,})"/gi, (_, digits) => `"${spell(digits)}"`))
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le')
    for (const file of [
      utf8(`\ufeff${text.replaceAll('\n', '\r\n')}`),
      utf8(`\`\`\`json\n${text}\n\`\`\``),
      new Uint8Array(utf16),
      new Uint8Array(Buffer.from(utf16).swap16()),
      respelt((digits) => `0x${digits.toUpperCase()}`),
      respelt((digits) => digits.toLowerCase()),
    ]) {
      expect(outcomeOf(file)).toEqual(verdict)
    }
  })
})

test.each([
  ['is empty', utf8(' \n')],
  ['not valid JSON at position', utf8('{"kind": "range-proof",}')],
  ['has no "kind"', utf8('null')],
  ['is a list', utf8('[{"kind": "range-proof"}]')],
  ['no proof of the kind "constructor"', { kind: 'constructor' }],
  ['at "bits"', { ...frozen('range-proof'), bits: 7 }],
  ['at "message": it must be text.', { ...frozen('signed-message'), message: 7 }],
  ['at "message": it is missing.', { ...frozen('signed-message'), message: undefined }],
  ['at "policy": it must have at most 256', { ...frozen('rewards-proof'), policy: Array(300).fill({}) }],
  ['newer Sotto', { ...frozen('signed-message'), version: 2 }],
  ['deeper than 32', utf8('['.repeat(1_000_000))],
  ['over 1,000,000 values', utf8(`[${'0,'.repeat(1_000_001)}0]`)],
  ['at most 48 MB', new Uint8Array(MAX_FILE_BYTES + 1)],
  ['not a text file', Uint8Array.of(1, 2, 3, 0, 5, 6, 7, 8, 9)],
])('an unreadable file is refused with its cause: %s', (cause, file) => {
  const refusal = { code: expect.stringMatching(/^unreadable/), message: expect.stringContaining(cause) }
  expect(() => reportsOn(file)).toThrow(expect.objectContaining(refusal))
})

test.each(['payment-proof', 'reserve-proof'])(
  'the sentences on a %s hold no bare figure or ISO time',
  (kind) => {
    const sentences = outcomeOf(frozen(kind)).proves.join(' ')
    expect(sentences).not.toMatch(/\dT\d|(paid|least) \d{4}/)
    expect(sentences).toMatch(kind === 'reserve-proof' ? /on \d+ \w{3} \d{4}, \d\d:\d\d/ : /paid 5,000 TES/)
  },
)

test('brackets and quotes within a text count toward no limit', () => {
  const message = `\\"${'['.repeat(100)}\\`
  expect(outcomeOf({ ...frozen('signed-message'), message })).toMatchObject({ valid: false })
})

test('many files keep their order, a false one spoils no other, and one signer is noticed', () => {
  const [range, rewards, ring] = ['range-proof', 'rewards-proof', 'ring-signature'].map(frozen)
  const wrongPolicy = { ...rewards, policy: rewards.policy.toReversed() }
  const reports = reportsOn(range, wrongPolicy, ring, { ...range, bits: 64 }, rewards, ring)
  expect(reports.map(({ valid }) => valid)).toEqual([true, false, true, false, true, true])
  expect(reports[2].proves).toContain('The same address signed file 6.')
  expect(() => reportsOn(range, {})).toThrow('File 2:')
})

describe.skipIf(vectorsAbsent)("other projects' files", () => {
  test.each(['range-proofs.json', 'rsmt-consistency.json'])('every entry of %s verifies', (name) => {
    expect(new Set(reportsOn(...readVector(name)).map(({ valid }) => valid))).toEqual(new Set([true]))
  })

  test('every light-client case gives its verdicts', () => {
    const cases = listVectors('light-client').map(readVector)
    expect(cases).not.toEqual([])
    for (const json of cases) {
      const verdicts = json.input.map(({ verdict }) => verdict)
      const valid = verdicts.at(-1) === 'SUCCESS'
      expect(outcomeOf({ ...json, kind: 'light-blocks' })).toMatchObject({ valid, verdicts })
    }
  })
})
