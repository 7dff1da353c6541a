import { hasCode } from '../../../shared/errors.ts'
import type { ListHead } from '../../crypto/merkle/list-tree.ts'
import { UnprovenRead } from '../../crypto/merkle/sparse-proof.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { readProposals } from '../../ledger/features/governance/records.ts'
import { listValidators, validatorKeys } from '../../ledger/features/staking/validator-views.ts'
import { OVERVIEW_KEYS } from '../../ledger/overview.ts'
import { read, slots } from '../../ledger/records.ts'
import { laterRules } from '../../ledger/rules-versions.ts'
import type { Reader } from '../../ledger/state/state.ts'
import { isLaterWitness, openWitness } from '../../ledger/state/witness.ts'
import { WorkingState } from '../../ledger/state/working-state.ts'
import type { Gateway } from '../providers/gateway.ts'
import { laterFormat, offence } from '../providers/provider-error.ts'
import type { StateProof } from '../store/header-store.ts'
import { type RulesStop, unreadableState } from './rules-stop.ts'

/** The ledger's public records after one block. Throws if the witness is false or leaves one out. */
export function openState(proof: StateProof) {
  const { header } = proof.block
  const snapshot = openWitness(proof.witness, header.appHash)
  const state = new WorkingState(snapshot)
  const { size, root } = snapshot.lists.stream
  return {
    height: header.height - 1,
    /** That of the next block, whose header proves this state. */
    time: toMilliseconds(header.time),
    network: read(state, slots.network),
    parameters: read(state, slots.parameters),
    supply: read(state, slots.supply),
    epoch: read(state, slots.epoch),
    validatorSets: read(state, slots.validatorSets),
    proposals: readProposals(state),
    validators: listValidators(state).map(({ validator }) => validator),
    /** For the functions of ledger/overview.ts. It holds no other key. */
    reader: { get: (key) => new WorkingState(snapshot).get(key) } satisfies Reader as Reader,
    stream: { size, root } satisfies ListHead,
    proof,
  }
}
export type ProvenState = ReturnType<typeof openState>

export const isFalseWitness = (error: unknown) =>
  error instanceof UnprovenRead || hasCode(error, 'invalid_witness')

/** A witness of `keys` in the state that `block` signs, checked. */
export async function proveKeys(gateway: Gateway, block: LightBlock, keys: Uint8Array[]) {
  const { witness } = await gateway.ask('state_proof', { height: block.header.height - 1, keys })
  if (isLaterWitness(witness)) throw laterFormat('proves the ledger in a later format')
  try {
    const state = new WorkingState(openWitness(witness, block.header.appHash))
    for (const key of keys) state.get(key)
    return { witness, state }
  } catch (error) {
    throw isFalseWitness(error)
      ? offence(`gave a false proof of the state in header ${block.header.height}`)
      : error
  }
}

/** For a state whose witness has been checked, so that the fault is no provider's. */
function readable<T>(rules: RulesStop, read: () => T): T {
  try {
    return read()
  } catch (cause) {
    if (cause instanceof UnprovenRead) throw cause
    rules.stopAtUnreadable()
    throw unreadableState(cause)
  }
}

/** Asks for the validators of `last` at once, and a second time only if there are new ones. */
export async function fetchState(
  gateway: Gateway,
  block: LightBlock,
  last: ProvenState | undefined,
  rules: RulesStop,
) {
  const first = await proveKeys(gateway, block, [
    ...OVERVIEW_KEYS,
    ...(last ? validatorKeys(last.reader) : []),
  ])
  // No audit by this release could follow later rules, so nothing made under them is shown as verified.
  const later = readable(rules, () => laterRules(first.state, block.header.height))
  if (later) rules.stopAt(later)
  rules.assertNotStopped()
  try {
    return readable(rules, () => openState({ block, witness: first.witness }))
  } catch (error) {
    if (!(error instanceof UnprovenRead)) throw error
    const { witness } = await proveKeys(gateway, block, [...OVERVIEW_KEYS, ...validatorKeys(first.state)])
    return readable(rules, () => openState({ block, witness }))
  }
}
