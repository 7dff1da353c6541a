import { type Epoch, read, slots, update } from './records.ts'
import type { Scope } from './scope.ts'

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

export const hasElectionTakenEffect = (epoch: Epoch, height: number) => height >= epoch.startHeight + 2

export function isEpochOver({ state, at }: Scope): boolean {
  const epoch = read(state, slots.epoch)
  if (at.time < epoch.endsAt || !hasElectionTakenEffect(epoch, at.height)) return false
  // CometBFT's genesis sets the validators of its first two heights, so it would miss this block's update.
  return at.height + 1 !== read(state, slots.network).cometbftFrom
}

/** It ends in this block, or as soon as the last election has taken effect. */
export function endEpochEarly({ state, at }: Scope): void {
  update(state, slots.epoch, (epoch) => (epoch.endsAt = Math.min(epoch.endsAt, at.time)))
}
