import { heardEvidence } from '../../block-input.ts'
import { isEpochOver } from '../../epochs.ts'
import { emit, validatorSetEvent } from '../../events.ts'
import type { Feature } from '../../feature.ts'
import { type Charter, genesisValidators, invalidGenesis } from '../../genesis/genesis.ts'
import { find, read, slots, update, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import { elect } from './election.ts'
import { stakingEvents } from './events.ts'
import { addStake, openHolding, saveHolding } from './holdings.ts'
import { countVotes, jailAbsentees, punish } from './penalties.ts'
import { stakingSlots } from './records.ts'
import { payRewards } from './rewards.ts'
import { handOver } from './signer-actions.ts'
import { stake, unstake, withdraw } from './stake-actions.ts'
import { startUnbondingIfDue } from './unbonding.ts'
import { editValidator, registerValidator, retireValidator, unjailValidator } from './validator-actions.ts'
import { raiseCommissions, register } from './validators.ts'

function seatFounders(scope: Scope, charter: Charter): void {
  const { state } = scope
  write(state, stakingSlots.registry, [])
  for (const { request, stake: amount } of charter.validators) {
    if (find(state, stakingSlots.position(request.position)))
      invalidGenesis('it holds the same request twice')
    const holding = openHolding(scope, request, register(scope, { ...request, amount }))
    addStake(scope, holding, amount)
    saveHolding(scope, holding, { transaction: undefined, moved: amount })
  }
  const set = { from: 1, members: genesisValidators(charter) }
  write(state, slots.validatorSets, { previous: set, latest: set })
  emit(scope, validatorSetEvent, { set })
}

export const staking = {
  actions: [
    stake,
    unstake,
    withdraw,
    registerValidator,
    editValidator,
    retireValidator,
    unjailValidator,
    handOver,
  ],
  events: Object.values(stakingEvents),
  overviewKeys: [stakingSlots.registry.key],
  start: seatFounders,
  beginBlock: startUnbondingIfDue,
  endBlock(scope, block, hasWritten) {
    for (const evidence of heardEvidence(block.evidence)) punish(scope, evidence)
    if (hasWritten || block.evidence.length > 0 || isEpochOver(scope)) countVotes(scope, block.signers)
  },
  isIdle: (state) => !read(state, slots.epoch).awaitsUnbondingStart,
  endEpoch(scope) {
    jailAbsentees(scope)
    payRewards(scope)
    raiseCommissions(scope)
  },
  startEpoch(scope, { issuanceRemainder, hasUnstakings }) {
    update(scope.state, slots.epoch, (epoch) =>
      Object.assign(epoch, { issuanceRemainder, awaitsUnbondingStart: hasUnstakings }),
    )
    elect(scope)
  },
} as const satisfies Feature
