import { type Epoch, read, slots, update, write } from '../records.ts'
import { emit, type Scope } from '../scope.ts'
import { elect, type ValidatorUpdate } from './election.ts'
import { jailAbsentees } from './penalties.ts'
import { settleProposals } from './proposals.ts'
import { payRewards } from './rewards.ts'
import { raiseCommissions } from './validators.ts'

export function epochFrom({ state, at }: Scope, number: number): Epoch {
  return {
    number,
    startHeight: at.height,
    startedAt: at.time,
    endsAt: at.time + read(state, slots.parameters).epochPeriod,
    issuanceRemainder: 0n,
    hasUnstakings: false,
    awaitsUnbondingStart: false,
    votes: [],
  }
}

const hasElectionTakenEffect = (epoch: Epoch, height: number) => height >= epoch.startHeight + 2

/** Starts the unbonding period of the last epoch's unstakings, in the first block that their power does not sign. */
export function startUnbondingIfDue(scope: Scope): boolean {
  const { state, at } = scope
  const epoch = read(state, slots.epoch)
  if (!epoch.awaitsUnbondingStart || !hasElectionTakenEffect(epoch, at.height)) return false
  update(state, slots.epoch, (current) => (current.awaitsUnbondingStart = false))
  write(state, slots.unbondingStart(epoch.number - 1), at)
  emit(scope, { kind: 'unbondingStart', epoch: epoch.number - 1 })
  return true
}

export function isEpochOver({ state, at }: Scope): boolean {
  const epoch = read(state, slots.epoch)
  if (at.time < epoch.endsAt || !hasElectionTakenEffect(epoch, at.height)) return false
  // CometBFT's genesis sets the validators of its first two heights, so it would miss this block's update.
  return at.height + 1 !== read(state, slots.network).cometbftFrom
}

export function endEpoch(scope: Scope): ValidatorUpdate[] {
  const ended = read(scope.state, slots.epoch)
  jailAbsentees(scope, ended)
  const issuanceRemainder = payRewards(scope, ended)
  raiseCommissions(scope)
  settleProposals(scope)
  write(scope.state, slots.epoch, {
    ...epochFrom(scope, ended.number + 1),
    issuanceRemainder,
    awaitsUnbondingStart: ended.hasUnstakings,
  })
  return elect(scope)
}
