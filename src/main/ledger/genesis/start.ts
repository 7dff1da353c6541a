import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { Random } from '../../crypto/random.ts'
import { migrate } from '../block.ts'
import { epochFrom } from '../epochs.ts'
import { emit, parametersEvent } from '../events.ts'
import { HOOKS } from '../features/table.ts'
import { RULES_VERSION } from '../limits.ts'
import { fillerNotes, POOL_LISTS, PoolNote } from '../notes.ts'
import { checkParameters } from '../parameters.ts'
import { slots, write } from '../records.ts'
import { unsupportedRules } from '../rules-versions.ts'
import { memoryState } from '../state/memory-state.ts'
import type { State } from '../state/state.ts'
import { decodeTransaction, type ProvenTransaction } from '../transaction/encoding.ts'
import { checkProofs } from '../transaction/proof-check.ts'
import { checkNetwork, enter } from '../transaction/rules.ts'
import { chainIdOf, type Charter, type Genesis, genesisHash, invalidGenesis } from './genesis.ts'
import { checkFounderRequest } from './request.ts'

function wrongSupply(): never {
  throw new SottoError('genesis_supply', 'The notes of this genesis do not hold exactly its stated supply.')
}

const totalStake = ({ validators }: Charter) => validators.reduce((sum, { stake }) => sum + stake, 0n)

export function checkSupply(supply: bigint, staked: bigint): void {
  if (supply < 1n || supply + staked > MAX_AMOUNT) {
    throw new SottoError(
      'invalid_amount',
      "The supply must be above zero and, with the founders' stake, at most 2^64 − 1 units. Change it or the decimals.",
      { field: 'supply' },
    )
  }
}

export function checkCharter(charter: Charter): void {
  const { parameters, validators, rulesVersion } = charter
  if (rulesVersion < 1 || rulesVersion > RULES_VERSION) throw unsupportedRules(rulesVersion)
  const most = charter.engine === 'embedded' ? 1 : parameters.setSize
  if (validators.length === 0) invalidGenesis('it has no validator')
  checkParameters(parameters)
  if (validators.length > most) invalidGenesis(`it has ${validators.length} validators, and room for ${most}`)
  checkSupply(charter.supply, totalStake(charter))
  for (const { request } of validators) checkFounderRequest(request, parameters.name)
}

function readAllocations({ charter, allocations }: Genesis, chainId: string): ProvenTransaction[] {
  let allocated = 0n
  const transactions = allocations.map((bytes, index) => {
    const proven = decodeTransaction(bytes, charter.rulesVersion)
    const { action, fee } = proven.transaction
    checkNetwork(chainId, proven.transaction)
    if (action?.kind !== 'allocate' || action.index !== index || fee !== 0n) {
      invalidGenesis(`transaction ${index} is not the allocation of that number`)
    }
    allocated += action.amount
    return proven
  })
  return allocated === charter.supply ? transactions : wrongSupply()
}

/** Checks the whole genesis, proofs included, and writes height 0 into an empty state. Returns the app hash. */
export function startChain(state: State, genesis: Genesis, random: Random): Uint8Array {
  const { charter } = genesis
  const { parameters, rulesVersion: rules } = charter
  checkCharter(charter)
  const chainId = chainIdOf(charter)
  const allocations = readAllocations(genesis, chainId)
  const tasks = genesis.allocations.map((bytes) => ({ chainId, rules, bytes, rings: [[]] }))
  if (checkProofs(tasks, random).some((verdict) => verdict !== true)) wrongSupply()

  const scope = { state, at: { height: 0, time: charter.time }, rules }
  write(state, slots.network, {
    chainId,
    genesisHash: genesisHash(genesis),
    rules: [{ version: rules, from: 0 }],
    cometbftFrom: charter.engine === 'cometbft' ? 1 : undefined,
  })
  write(state, slots.parameters, parameters)
  emit(scope, parametersEvent, { parameters })
  const nothing = { issued: 0n, burned: 0n, notes: 0n, staked: 0n, unbonding: 0n, rewards: 0n }
  write(state, slots.supply, { genesis: charter.supply + totalStake(charter), ...nothing })
  write(state, slots.epoch, epochFrom(scope, 0))
  for (const pool of ['native', 'token'] as const) {
    for (const filler of fillerNotes(chainId, pool)) state.append(POOL_LISTS[pool], PoolNote.encode(filler))
  }
  for (const feature of HOOKS) feature.start?.(scope, charter)
  for (const allocation of allocations) enter(scope, allocation)
  migrate(scope, 1)
  return state.appHash()
}

/** Throws unless the genesis is sound. Returns the app hash that the first header must bear. */
export const checkGenesis = (genesis: Genesis, random: Random) => startChain(memoryState(), genesis, random)
