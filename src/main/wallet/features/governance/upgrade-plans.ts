// Moving a network to this release's rules, without naming a validator or a proposal.
import { SottoError } from '../../../../shared/errors.ts'
import { formatDateTime } from '../../../../shared/time.ts'
import { isCarried } from '../../../ledger/features/governance/proposals.ts'
import type { ParameterChanges, Proposal } from '../../../ledger/features/governance/records.ts'
import { sameBytes } from '../../../ledger/fields.ts'
import { RULES_VERSION } from '../../../ledger/limits.ts'
import { nextRules } from '../../../ledger/rules-versions.ts'
import { activeMembers, powerAmong } from '../../../ledger/validator-sets.ts'
import { pendingUpgrades, powerShare } from '../../../light/sync/rules-status.ts'
import type { FeeRate } from '../../plan/fees.ts'
import type { Plan } from '../../plan/plan.ts'
import { lengthOf } from '../../words.ts'
import type { StakingParts } from '../staking/stake-plans.ts'
import { notAmong, repeatFor, requireOperators } from './ballots.ts'
import { openProposers, planCallOff, planProposing, planVotes, requireRules2 } from './plans.ts'

const LATEST_RULES: ParameterChanges = {
  minimumFeeRate: undefined,
  minimumStake: undefined,
  setSize: undefined,
  rulesVersion: RULES_VERSION,
  issuanceRate: undefined,
}

const nothingToDo = (reason: string) => new SottoError('nothing_to_do', `There is nothing to do. ${reason}`)

/** Whoever asks for the upgrade has not asked for what else a proposal may carry. */
const isOnlyUpgrade = ({ changes: { rulesVersion, ...others } }: Proposal) =>
  rulesVersion === RULES_VERSION && Object.values(others).every((value) => value === undefined)

export function planUpgrade(parts: StakingParts, rate: FeeRate): Plan {
  const state = parts.light.state()
  const upgrades = pendingUpgrades(state)
  const passed = upgrades.find(
    ({ status, changes }) => status === 'passed' && changes.rulesVersion! >= RULES_VERSION,
  )
  if (passed) {
    const version = passed.changes.rulesVersion!
    const advice = version > RULES_VERSION ? ' This release lacks them: update Sotto before then.' : ''
    throw nothingToDo(
      `Rules ${version} have passed, and apply from ${formatDateTime(passed.effectiveAt!)}.${advice}`,
    )
  }
  if (nextRules(state.reader) >= RULES_VERSION) {
    if (upgrades.length === 0)
      throw nothingToDo(`This network runs rules ${RULES_VERSION}, the latest that this release knows.`)
    const message = `Rules ${upgrades[0]!.changes.rulesVersion} are proposed, which this release lacks. Update Sotto before you vote for them.`
    throw new SottoError('unsupported_rules', message)
  }
  const operators = requireOperators(parts)
  const open = upgrades.find(isOnlyUpgrade)
  if (!open) {
    const proposer = notAmong(openProposers(parts), operators)[0] ?? operators[0]!
    const plan = planProposing(parts, proposer, LATEST_RULES, rate)
    if (isCarried(powerAmong(activeMembers(state.reader), [proposer.validator.id]))) {
      return {
        ...plan,
        warnings: [
          'Your validator holds over two thirds of the power, so this passes at once.',
          ...plan.warnings,
        ],
      }
    }
    plan.warnings.push(
      `It passes once over two thirds of the power have voted for it, and this is ${powerShare(state, [proposer.validator.id])}%. The operators have ${lengthOf(state.parameters.votingPeriod)} to vote.`,
      ...(operators.length > 1 ? [repeatFor(operators.length - 1)] : []),
    )
    return plan
  }
  const voters = notAmong(open.voters, operators)
  if (voters.length > 0) return planVotes(parts, voters, open, rate)
  throw nothingToDo(
    `This wallet has voted for rules ${RULES_VERSION}. Proposal ${open.id} has ${powerShare(state, open.voters)}% of the power, and needs over two thirds by ${formatDateTime(open.closesAt)}.`,
  )
}

export function planUpgradeCallOff(parts: StakingParts, rate: FeeRate): Plan {
  requireRules2(parts, 'call an upgrade off')
  const upgrades = pendingUpgrades(parts.light.state())
  if (upgrades.length === 0) throw nothingToDo('No upgrade is open or waiting to apply.')
  const operators = requireOperators(parts)
  const canAct = ({ status, proposer }: Proposal) =>
    status === 'passed' || operators.some(({ validator }) => sameBytes(validator.id, proposer))
  return planCallOff(parts, { proposal: String((upgrades.find(canAct) ?? upgrades[0]!).id) }, rate)
}
