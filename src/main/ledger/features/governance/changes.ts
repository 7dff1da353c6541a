// What a proposal can change, and the changing of it.
import { SottoError } from '../../../../shared/errors.ts'
import { emit, parametersEvent } from '../../events.ts'
import { checkParameters, type Parameters } from '../../parameters.ts'
import { read, slots, update, write } from '../../records.ts'
import { nextRules } from '../../rules-versions.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { checkCeilings, loweredMinimums } from './ceilings.ts'
import type { ParameterChanges } from './records.ts'

function withChanges(parameters: Parameters, changes: ParameterChanges): Parameters {
  return {
    ...parameters,
    minimumFeeRate: changes.minimumFeeRate ?? parameters.minimumFeeRate,
    minimumStake: changes.minimumStake ?? parameters.minimumStake,
    setSize: changes.setSize ?? parameters.setSize,
    issuanceRate: changes.issuanceRate ?? parameters.issuanceRate,
  }
}

/** Throws unless a proposal may bring these changes. Reads only `OVERVIEW_KEYS`. */
export function checkChanges(state: Reader, rules: number, changes: ParameterChanges): void {
  if (Object.values(changes).every((value) => value === undefined)) {
    throw new SottoError('empty_proposal', 'Name at least one parameter to change.')
  }
  checkParameters(withChanges(read(state, slots.parameters), changes))
  if (rules >= 2) checkCeilings(state, changes)
  if (changes.rulesVersion !== undefined && changes.rulesVersion <= rules) {
    throw new SottoError(
      'invalid_parameter',
      'A new version of the rules must be later than the one in force.',
    )
  }
}

function saveParameters(scope: Scope, parameters: Parameters): void {
  write(scope.state, slots.parameters, parameters)
  emit(scope, parametersEvent, { parameters })
}

export function lowerToCeilings(scope: Scope): void {
  const parameters = read(scope.state, slots.parameters)
  const lowered = loweredMinimums(scope.state, parameters)
  if (Object.keys(lowered).length > 0) saveParameters(scope, { ...parameters, ...lowered })
}

export function applyChanges(scope: Scope, changes: ParameterChanges): void {
  const { state, at, rules } = scope
  const lowered = rules >= 2 ? loweredMinimums(state, changes) : {}
  saveParameters(scope, withChanges(read(state, slots.parameters), { ...changes, ...lowered }))
  const version = changes.rulesVersion ?? 0
  // Another proposal may have brought this version, or a later one, since it was made.
  if (version <= nextRules(state)) return
  update(state, slots.network, ({ rules }) => rules.push({ version, from: at.height + 1 }))
}
