import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { deriveAddress } from '../../crypto/addresses.ts'
import { networkKeys, type NetworkKeys, type ViewKey } from '../../crypto/keys.ts'
import type { Random } from '../../crypto/random.ts'
import { MAX_SET_SIZE, RULES_VERSION } from '../limits.ts'
import { atLeastOne, defaultFounderStake, defaultParameters, type Parameters } from '../parameters.ts'
import type { Payment } from '../transaction/draft.ts'
import { proveTransaction } from '../transaction/prover.ts'
import { chainIdOf, type Charter, type Genesis } from './genesis.ts'
import type { FounderRequest } from './request.ts'
import { checkCharter, checkGenesis } from './start.ts'

export interface Founding {
  /** Whatever is left out gets its default. */
  parameters: Partial<Parameters> & { name: string }
  supply: bigint
  engine: Charter['engine']
  time: number
  /** The version of the rules to start on: the latest by default. */
  rules?: number
  /** Each gets the same stake. */
  requests: FounderRequest[]
}

/** Every parameter, defaults included, and the stake of each of `count` founding validators. */
export function completeTerms({ supply, ...chosen }: Pick<Founding, 'parameters' | 'supply'>, count: number) {
  const share = (MAX_AMOUNT - supply) / BigInt(Math.max(1, count))
  const usual = atLeastOne(defaultFounderStake(supply) < share ? defaultFounderStake(supply) : share)
  const parameters = defaultParameters(chosen.parameters, supply)
  if (chosen.parameters.setSize === undefined) {
    parameters.setSize = Math.min(MAX_SET_SIZE, Math.max(parameters.setSize, count))
  }
  return { parameters, stake: usual > parameters.minimumStake ? usual : parameters.minimumStake }
}

function draftCharter(founding: Founding, random: Random): Charter {
  const { supply, engine, time, requests } = founding
  const { parameters, stake } = completeTerms(founding, requests.length)
  const validators = requests.map((request) => ({ request, stake }))
  const charter = {
    rulesVersion: founding.rules ?? RULES_VERSION,
    nonce: random(32),
    time,
    engine,
    parameters,
    supply,
    validators,
  }
  checkCharter(charter)
  return charter
}

/** An allocation spends nothing, so it takes no spend key. */
export function proveAllocation(
  index: number,
  payments: Payment[],
  keys: NetworkKeys,
  random: Random,
): Uint8Array {
  const amount = payments.reduce((sum, payment) => sum + payment.amount, 0n)
  const action = { kind: 'allocate', index, amount } as const
  const draft = { expiresAt: 0, fee: 0n, action, native: { spends: [], payments } }
  return proveTransaction(draft, { keys, spendKey: 0n }, { random }).bytes
}

/** A checked genesis whose whole supply goes to the first address of the view key. */
export function foundGenesis(founding: Founding, viewKey: ViewKey, random: Random): Genesis {
  const charter = draftCharter(founding, random)
  const keys = networkKeys(viewKey, chainIdOf(charter))
  const payment = { address: deriveAddress(keys, { account: 0, index: 0 }), amount: charter.supply, memo: '' }
  const genesis = { charter, allocations: [proveAllocation(0, [payment], keys, random)] }
  checkGenesis(genesis, random)
  return genesis
}
