import { percentOf } from '../../../shared/amount.ts'
import type { RulesStatus } from '../../../shared/api/governance.ts'
import { isoTime } from '../../../shared/time.ts'
import { type Proposal, readProposals } from '../../ledger/features/governance/records.ts'
import { hexOf } from '../../ledger/fields.ts'
import { BASIS_POINTS, RULES_VERSION } from '../../ledger/limits.ts'
import { nextRules } from '../../ledger/rules-versions.ts'
import { powerAmong } from '../../ledger/validator-sets.ts'
import type { ProvenState } from './proven-state.ts'

/** A status is asked for far more often than the state changes. */
const known = new WeakMap<ProvenState, RulesStatus>()

/** The share of the active set's power that these validators hold, as a percentage. */
export function powerShare({ validatorSets }: ProvenState, ids: Uint8Array[]): string {
  const { held, total } = powerAmong(validatorSets.latest.members, ids)
  return percentOf(Number((held * BigInt(BASIS_POINTS)) / total))
}

/** Those that have passed, and those that can still get a vote. */
export const pendingProposals = ({ reader, time }: ProvenState): Proposal[] =>
  readProposals(reader).live.filter(({ status, closesAt }) => status === 'passed' || time < closesAt)

/** Proposals of later rules: the passed before the open, and what stops this release first among the passed. */
export function pendingUpgrades(state: ProvenState): Proposal[] {
  const inForce = nextRules(state.reader)
  const rank = ({ status, changes }: Proposal) => {
    const isLacking = changes.rulesVersion! > RULES_VERSION
    return status === 'passed' ? (isLacking ? 0 : 1) : isLacking ? 3 : 2
  }
  const support = ({ voters }: Proposal) => Number(powerShare(state, voters))
  return pendingProposals(state)
    .filter(({ changes }) => (changes.rulesVersion ?? 0) > inForce)
    .sort(
      (a, b) => rank(a) - rank(b) || (a.effectiveAt ?? 0) - (b.effectiveAt ?? 0) || support(b) - support(a),
    )
}

function upgradeView(state: ProvenState, proposal: Proposal): RulesStatus['upgrade'] {
  const { id, changes, voters, objectors, closesAt, effectiveAt } = proposal
  const isOpen = effectiveAt === undefined
  return {
    proposal: String(id),
    version: changes.rulesVersion!,
    status: isOpen ? 'open' : 'passed',
    support: powerShare(state, voters),
    voters: voters.map(hexOf),
    objectors: objectors.map(hexOf),
    closesAt: isOpen ? isoTime(closesAt) : null,
    effectiveAt: isOpen ? null : isoTime(effectiveAt),
  }
}

/** `stoppedAt` is the version of the rules at which this release has stopped following, if it has. */
export function rulesStatus(state: ProvenState | undefined, stoppedAt: number | undefined): RulesStatus {
  const latest = RULES_VERSION
  if (!state || stoppedAt !== undefined) return { version: stoppedAt ?? null, latest, upgrade: null }
  if (!known.has(state)) {
    const [pending] = pendingUpgrades(state)
    const upgrade = pending ? upgradeView(state, pending) : null
    known.set(state, { version: nextRules(state.reader), latest, upgrade })
  }
  return known.get(state)!
}
