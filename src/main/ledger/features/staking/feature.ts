import { heardEvidence } from '../../block-input.ts'
import { isEpochOver } from '../../epochs.ts'
import { emit, validatorSetEvent } from '../../events.ts'
import type { Feature } from '../../feature.ts'
import { type Charter, genesisValidators, invalidGenesis } from '../../genesis/genesis.ts'
import { find, read, setAt, slots, update, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import { activeMembers } from '../../validator-sets.ts'
import { carryAbsences, countVotes, jailAbsentees, recordAbsences } from './downtime.ts'
import { elect } from './election.ts'
import { stakingEvents } from './events.ts'
import { addStake, openHolding, saveHolding } from './holdings.ts'
import { stakingSlots } from './records.ts'
import { payEpochRewards } from './rewards.ts'
import { acceptSigner, handOver, offerSigner } from './signer-actions.ts'
import { punish } from './slashing.ts'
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
    offerSigner,
    acceptSigner,
  ],
  events: Object.values(stakingEvents),
  overviewKeys: [stakingSlots.registry.key, stakingSlots.signerOffer.key],
  start: seatFounders,
  migrations: {
    2(scope) {
      write(scope.state, stakingSlots.absences, [])
      // Rules 1 ended with an election, whose newcomers have signed nothing yet.
      carryAbsences(scope, setAt(read(scope.state, slots.validatorSets), scope.at.height).members)
      write(scope.state, stakingSlots.putOff, false)
      write(scope.state, stakingSlots.lastPayout, { height: 0, time: 0 })
    },
  },
  beginBlock: startUnbondingIfDue,
  endBlock(scope, block, hasWritten) {
    for (const evidence of heardEvidence(block.evidence)) punish(scope, evidence)
    const isCounted = hasWritten || block.evidence.length > 0 || isEpochOver(scope)
    if (isCounted) countVotes(scope, block.signers)
    if (scope.rules >= 2) recordAbsences(scope, block, isCounted)
  },
  isIdle: (state) =>
    !read(state, slots.epoch).awaitsUnbondingStart && !find(state, stakingSlots.absences)?.length,
  endEpoch(scope) {
    jailAbsentees(scope)
    payEpochRewards(scope)
    raiseCommissions(scope)
  },
  startEpoch(scope, ended) {
    update(scope.state, slots.epoch, (epoch) => {
      epoch.issuanceRemainder = ended.issuanceRemainder
      epoch.awaitsUnbondingStart = ended.hasUnstakings
    })
    const before = activeMembers(scope.state)
    elect(scope)
    if (scope.rules >= 2) carryAbsences(scope, before)
  },
} as const satisfies Feature
