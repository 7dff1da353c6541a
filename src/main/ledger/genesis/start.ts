import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { Random } from '../../crypto/random.ts'
import { RULES_VERSION } from '../limits.ts'
import { fillerNotes, POOL_LISTS, PoolNote } from '../notes.ts'
import { checkParameters } from '../parameters.ts'
import { find, slots, write } from '../records.ts'
import { emit, type Scope } from '../scope.ts'
import { epochFrom } from '../staking/epochs.ts'
import { addStake, openHolding, saveHolding } from '../staking/positions.ts'
import { register } from '../staking/validators.ts'
import { memoryState } from '../state/memory-state.ts'
import type { State } from '../state/state.ts'
import { decodeTransaction, type ProvenTransaction } from '../transaction/encoding.ts'
import { checkProofs } from '../transaction/proof-check.ts'
import { checkNetwork, enter } from '../transaction/rules.ts'
import { chainIdOf, type Charter, type Genesis, genesisHash, genesisValidators } from './genesis.ts'
import { checkFounderRequest } from './request.ts'

function invalid(reason: string): never {
  throw new SottoError('invalid_genesis', `This genesis is not valid: ${reason}.`)
}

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
  if (rulesVersion < 1 || rulesVersion > RULES_VERSION) {
    throw new SottoError(
      'unsupported_rules',
      `This network runs version ${rulesVersion} of the rules. Update Sotto.`,
    )
  }
  const most = charter.engine === 'embedded' ? 1 : parameters.setSize
  if (validators.length === 0) invalid('it has no validator')
  checkParameters(parameters)
  if (validators.length > most) invalid(`it has ${validators.length} validators, and room for ${most}`)
  checkSupply(charter.supply, totalStake(charter))
  for (const { request } of validators) checkFounderRequest(request, parameters.name)
}

function readAllocations({ charter, allocations }: Genesis, chainId: string): ProvenTransaction[] {
  let allocated = 0n
  const transactions = allocations.map((bytes, index) => {
    const proven = decodeTransaction(bytes)
    const { action, fee } = proven.transaction
    checkNetwork(chainId, proven.transaction)
    if (action?.kind !== 'allocate' || action.index !== index || fee !== 0n) {
      invalid(`transaction ${index} is not the allocation of that number`)
    }
    allocated += action.amount
    return proven
  })
  return allocated === charter.supply ? transactions : wrongSupply()
}

function seatValidators(scope: Scope, charter: Charter): void {
  for (const { request, stake } of charter.validators) {
    if (find(scope.state, slots.position(request.position))) invalid('it holds the same request twice')
    const holding = openHolding(scope, request, register(scope, { ...request, amount: stake }))
    addStake(scope, holding, stake)
    saveHolding(scope, holding, { transaction: undefined, moved: stake })
  }
  const set = { from: 1, members: genesisValidators(charter) }
  write(scope.state, slots.validatorSets, { previous: set, latest: set })
  emit(scope, { kind: 'validatorSet', set })
}

/** Checks the whole genesis, proofs included, and writes height 0 into an empty state. Returns the app hash. */
export function startChain(state: State, genesis: Genesis, random: Random): Uint8Array {
  const { charter } = genesis
  const { parameters } = charter
  checkCharter(charter)
  const chainId = chainIdOf(charter)
  const allocations = readAllocations(genesis, chainId)
  const tasks = genesis.allocations.map((bytes) => ({ chainId, bytes, rings: [[]] }))
  if (checkProofs(tasks, random).some((verdict) => verdict !== true)) wrongSupply()

  const scope = { state, at: { height: 0, time: charter.time } }
  write(state, slots.network, {
    chainId,
    genesisHash: genesisHash(genesis),
    rules: [{ version: charter.rulesVersion, from: 0 }],
    cometbftFrom: charter.engine === 'cometbft' ? 1 : undefined,
  })
  write(state, slots.parameters, parameters)
  emit(scope, { kind: 'parameters', parameters })
  const nothing = { issued: 0n, burned: 0n, notes: 0n, staked: 0n, unbonding: 0n, rewards: 0n }
  write(state, slots.supply, { genesis: charter.supply + totalStake(charter), ...nothing })
  write(state, slots.epoch, epochFrom(scope, 0))
  write(state, slots.registry, [])
  write(state, slots.proposals, { nextId: 1, live: [] })
  for (const pool of ['native', 'token'] as const) {
    for (const filler of fillerNotes(chainId, pool)) state.append(POOL_LISTS[pool], PoolNote.encode(filler))
  }
  seatValidators(scope, charter)
  for (const allocation of allocations) enter(scope, allocation)
  return state.appHash()
}

/** Throws unless the genesis is sound. Returns the app hash that the first header must bear. */
export const checkGenesis = (genesis: Genesis, random: Random) => startChain(memoryState(), genesis, random)
