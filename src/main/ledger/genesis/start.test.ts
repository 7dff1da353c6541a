import { expect, test } from 'vitest'
import { COIN, rootKeysOf, TestChain, testGenesis } from '../../../../test/support/chain.ts'
import { forge } from '../../../../test/support/forgery.ts'
import { withBitFlipped } from '../../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { deriveAddress } from '../../crypto/addresses.ts'
import { networkKeys } from '../../crypto/keys.ts'
import { MAX_TOTAL_POWER } from '../limits.ts'
import { read, slots, totalSupply } from '../records.ts'
import { genesisFile, requestFile } from './files.ts'
import { proveAllocation } from './founding.ts'
import { chainIdOf, decodeGenesis, encodeGenesis, genesisHash, genesisValidators } from './genesis.ts'
import { checkGenesis } from './start.ts'

const random = seededRandom('genesis')
const genesis = testGenesis({ validators: ['founder', 'second'] })
const { charter } = genesis
const keys = networkKeys(rootKeysOf('founder').viewKey, chainIdOf(charter))
const paying = (amount) => [{ address: deriveAddress(keys, { account: 0, index: 0 }), amount, memo: '' }]
const refusal = (code) => expect.objectContaining({ code })
const checking = (changes) => () => checkGenesis({ ...genesis, ...changes }, random)

test('the founder holds the whole supply, and the stakes come on top', () => {
  const chain = new TestChain(genesis)
  expect(chain.founder.balance()).toBe(1_000_000n * COIN)
  expect(totalSupply(read(chain.state, slots.supply))).toBe(1_020_000n * COIN)
  expect(checkGenesis(genesis, random)).toEqual(chain.state.appHash())
  expect(chain.chainId).toMatch(/^testcoop-[0-9a-f]{32}$/)
})

test('a genesis whose notes hold more than its stated supply is refused', () => {
  const action = { kind: 'allocate', index: 0, amount: charter.supply }
  const draft = {
    expiresAt: 0,
    fee: 0n,
    action,
    native: { spends: [], payments: paying(charter.supply + 1n) },
  }
  const hidden = forge({ chainId: keys.chainId, random }, { keys, spendKey: 0n }, draft).bytes
  const stated = proveAllocation(1, paying(1n), keys, random)
  expect(checking({ allocations: [hidden] })).toThrow(refusal('genesis_supply'))
  expect(checking({ allocations: [...genesis.allocations, stated] })).toThrow(refusal('genesis_supply'))
})

test('allocations cannot share a context', () => {
  const half = (index) => proveAllocation(index, paying(charter.supply / 2n), keys, random)
  expect(checking({ allocations: [half(0), half(1)] })).not.toThrow()
  expect(checking({ allocations: [half(0), half(0)] })).toThrow(refusal('invalid_genesis'))
})

test('any change to the charter makes another network', () => {
  expect(checking({ charter: { ...charter, time: charter.time + 1 } })).toThrow(refusal('wrong_network'))
})

test.each([
  ['a changed commission', (request) => ({ commission: request.commission + 1 })],
  ['a false consensus signature', (request) => ({ possession: withBitFlipped(request.possession, 3) })],
  ['a false operator signature', (request) => ({ authority: withBitFlipped(request.authority, 3) })],
  ['another network', () => ({ network: 'Elsewhere' })],
])('a request with %s is refused', (_, change) => {
  const [first, { request, stake }] = charter.validators
  const validators = [first, { request: { ...request, ...change(request) }, stake }]
  expect(checking({ charter: { ...charter, validators } })).toThrow(refusal('invalid_request'))
})

test.each([
  ['unsafe_periods', { parameters: { unbondingPeriod: 5000, trustingPeriod: 5000 } }],
  ['unsafe_periods', { parameters: { unbondingPeriod: 5000, evidencePeriod: 4999 } }],
  ['invalid_parameter', { parameters: { minimumFeeRate: 0n } }],
  ['invalid_name', { parameters: { name: 'x'.repeat(300) } }],
  ['invalid_amount', { supply: 0n }],
  ['invalid_amount', { supply: MAX_AMOUNT }],
  ['invalid_genesis', { validators: [] }],
  ['invalid_genesis', { validators: ['founder', 'second'], engine: 'embedded' }],
  ['validator_exists', { validators: ['founder', 'founder'] }],
])('founding is refused as %s', (code, options) => expect(() => testGenesis(options)).toThrow(refusal(code)))

test.each([1n, MAX_AMOUNT - 1n, MAX_AMOUNT / 2n])('a supply of %d units can be founded', (supply) => {
  const [{ power }] = genesisValidators(testGenesis({ supply }).charter)
  expect(power > 0n && power <= MAX_TOTAL_POWER).toBe(true)
})

test('files and bytes come back as they were, and anything else is unreadable', () => {
  const { request } = charter.validators[0]
  expect(genesisHash(genesisFile.parse(genesisFile.format(genesis)))).toEqual(genesisHash(genesis))
  expect(decodeGenesis(encodeGenesis(genesis))).toEqual(genesis)
  expect(requestFile.parse(requestFile.format(request))).toEqual(request)
  const stuffed = genesisFile.format(genesis).replace('{', `{"more": [${'{},'.repeat(30_000)}{}],`)
  for (const text of [stuffed, '', 'null', requestFile.format(request), '{"kind":"genesis","data":"00"}']) {
    expect(() => genesisFile.parse(text)).toThrow(refusal('unreadable_file'))
  }
  expect(() => decodeGenesis(encodeGenesis(genesis).slice(1))).toThrow(refusal('unreadable_genesis'))
})
