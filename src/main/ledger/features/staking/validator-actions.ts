import * as P from 'micro-packed'
import { formatAmount } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { FEW_READS } from '../../action-type.ts'
import { Amount, Bytes32 } from '../../fields.ts'
import { byPosition, claimOrOpen, definePositionAction, Salt } from '../../positions.ts'
import { read, slots } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import { addStake, holdingOf, openHolding, saveHolding } from './holdings.ts'
import { MAX_REGISTERED_VALIDATORS } from './limits.ts'
import { defineOperatorAction, holdOperatorToMinimum } from './operator.ts'
import { checkPossession } from './possession.ts'
import { profile, stakingSlots, type Validator } from './records.ts'
import { mustStay } from './signer-offer.ts'
import { positionExists } from './stake-actions.ts'
import { nextToBeDisplaced } from './validator-views.ts'
import { checkInRegistry, checkProfile, register, saveValidator, strikeOff } from './validators.ts'

/** From rules 2 on, a full registry gives the place of its smallest waiting validator to a larger stake. */
function makeRoomFor(scope: Scope, amount: bigint): void {
  const weakest = scope.rules >= 2 ? nextToBeDisplaced(scope.state) : undefined
  if (!weakest) return
  if (amount <= weakest.pool.stake) {
    const { decimals, ticker } = read(scope.state, slots.parameters)
    throw new SottoError(
      'registry_full',
      `A network has at most ${MAX_REGISTERED_VALIDATORS} validators. Stake more than ${formatAmount(weakest.pool.stake, decimals)} ${ticker} to take the place of the smallest that waits.`,
      { field: 'amount' },
    )
  }
  strikeOff(scope, weakest, 'retired')
}

/** Opens the operator's position, whose key signs all of the validator's later actions. */
export const registerValidator = definePositionAction({
  kind: 'registerValidator',
  index: 6,
  since: 1,
  codec: P.struct({
    ...byPosition,
    ...profile,
    salt: Salt,
    /** Ed25519. */
    consensusKey: Bytes32,
    /** The consensus key's signature over the chain id and the operator's position key. */
    possession: P.bytes(64),
    /** The operator's own stake. */
    amount: Amount,
  }),
  coins: { direction: 'out', amount: ({ amount }) => amount },
  reads: (rules) => FEW_READS + (rules >= 2 ? MAX_REGISTERED_VALIDATORS : 0),
  checkProofs: (action, chainId) => checkPossession(action, chainId),
  apply(scope, action, { transaction }) {
    const existing = claimOrOpen(scope.state, stakingSlots.position(action.position), action)
    if (existing) {
      // Rules 1 read the position's validator before they refuse, and a block must read what it always has.
      holdingOf(scope.state, existing)
      throw positionExists()
    }
    makeRoomFor(scope, action.amount)
    const holding = openHolding(scope, action, register(scope, action))
    addStake(scope, holding, action.amount)
    saveHolding(scope, holding, { transaction, moved: action.amount })
  },
})

/** A cut applies at once. A rise waits, so that stakers can leave first; lowering it does not restart the wait. */
function setCommission({ state, at }: Scope, validator: Validator, to: number): void {
  const announced = validator.commissionRise
  if (to <= validator.commission) {
    validator.commission = to
    validator.commissionRise = undefined
  } else if (announced && to <= announced.to) announced.to = to
  else validator.commissionRise = { to, effectiveAt: at.time + read(state, slots.parameters).parameterDelay }
}

export const editValidator = defineOperatorAction({
  kind: 'editValidator',
  index: 7,
  since: 1,
  codec: P.struct({ ...byPosition, ...profile }),
  apply(scope, holding, edited) {
    const { validator } = holding
    checkInRegistry(validator)
    checkProfile(edited)
    if (edited.minimumOwnStake < validator.minimumOwnStake) {
      throw new SottoError('invalid_minimum', "An operator's minimum own stake can rise, but never fall.", {
        field: 'minimumOwnStake',
      })
    }
    validator.name = edited.name
    setCommission(scope, validator, edited.commission)
    validator.minimumOwnStake = edited.minimumOwnStake
    saveValidator(scope, validator)
    holdOperatorToMinimum(scope, holding)
  },
})

export const retireValidator = defineOperatorAction({
  kind: 'retireValidator',
  index: 8,
  since: 1,
  codec: P.struct(byPosition),
  apply(scope, { validator }) {
    checkInRegistry(validator)
    if (mustStay(scope, validator)) {
      throw new SottoError(
        'single_signer',
        'The only signer cannot retire. Move the signer, or hand over to CometBFT, first.',
      )
    }
    strikeOff(scope, validator, 'retired')
  },
})

export const unjailValidator = defineOperatorAction({
  kind: 'unjailValidator',
  index: 9,
  since: 1,
  codec: P.struct(byPosition),
  apply(scope, { validator }) {
    if (validator.jailedUntil === undefined)
      throw new SottoError('not_jailed', 'This validator is not jailed.')
    if (scope.at.time < validator.jailedUntil) {
      // Not on the local clock, since this may be read far from the node that wrote it.
      const until = new Date(validator.jailedUntil).toUTCString()
      throw new SottoError('still_jailed', `This validator is jailed until ${until}. Try again then.`)
    }
    validator.status = 'registered'
    validator.jailedUntil = undefined
    saveValidator(scope, validator)
  },
})
