// What a proposal can change, and the changing of it.
import { SottoError } from '../../../../shared/errors.ts'
import { emit, parametersEvent } from '../../events.ts'
import { ceilingsFor, checkCeilings, checkParameters, type Parameters } from '../../parameters.ts'
import { read, slots, update, write } from '../../records.ts'
import { nextRules } from '../../rules-versions.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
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
  const parameters = withChanges(read(state, slots.parameters), changes)
  checkParameters(parameters)
  if (rules >= 2) checkCeilings(parameters, read(state, slots.supply).genesis)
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

/** Rules 1 knew no ceilings, so a minimum that they set or passed may lie above one. */
export function lowerToCeilings(scope: Scope): void {
  const parameters = read(scope.state, slots.parameters)
  const ceilings = Object.entries(ceilingsFor(read(scope.state, slots.supply).genesis))
  const exceeded = ceilings.filter(
    ([field, most]) => parameters[field as keyof ReturnType<typeof ceilingsFor>] > most,
  )
  if (exceeded.length > 0) saveParameters(scope, { ...parameters, ...Object.fromEntries(exceeded) })
}

export function applyChanges(scope: Scope, changes: ParameterChanges): void {
  const { state, at } = scope
  saveParameters(scope, withChanges(read(state, slots.parameters), changes))
  if (scope.rules >= 2) lowerToCeilings(scope)
  const version = changes.rulesVersion ?? 0
  // Another proposal may have brought this version, or a later one, since it was made.
  if (version <= nextRules(state)) return
  update(state, slots.network, ({ rules }) => rules.push({ version, from: at.height + 1 }))
}
