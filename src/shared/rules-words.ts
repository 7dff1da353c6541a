import type { RulesStatus } from './api/governance.ts'
import { formatDateTime } from './time.ts'

/** What each version of the rules brings, for a member who is asked to vote for it. */
const NOVELTIES: Partial<Record<number, string>> = {
  2: 'Rules 2 keep a validator that never signs from stopping the network, and share rewards more fairly. They let you move the signer to another computer, change the rate of new coins, and call off a change that has passed.',
}

export const noveltiesOf = (version: number) => NOVELTIES[version] ?? ''

/** The first rules under which a proposal can be called off, or change the issuance rate. */
export const CALL_OFF_RULES = 2

export const UPDATE_FIRST =
  'Every member must update Sotto before the new rules apply: an older one stops following the network then.'

export const NO_WAY_BACK = 'Under rules 1, an upgrade that has passed cannot be called off.'

/** For the command line: the rules in force, and what is pending. */
export function describeRules({ version, latest, upgrade }: RulesStatus): string[] {
  if (version === null) return []
  const inForce = `Version ${version}`
  if (version > latest) return [`${inForce}, which this release lacks. Update Sotto.`]
  if (!upgrade) {
    const offer = `Version ${latest} is available. A validator's operator proposes it with "sotto network upgrade".`
    return version < latest ? [inForce, offer] : [inForce]
  }
  const isLacking = upgrade.version > latest
  const subject = `Version ${upgrade.version} (proposal ${upgrade.proposal})`
  if (upgrade.effectiveAt === null) {
    const advice = isLacking ? 'This release lacks it.' : 'Vote with "sotto network upgrade".'
    const standing = `has ${upgrade.support}% of the power, and is open until ${formatDateTime(upgrade.closesAt!)}`
    return [inForce, `${subject} ${standing}. ${advice}`]
  }
  const advice = isLacking ? ' This release lacks it: update Sotto before then.' : ''
  return [inForce, `${subject} has passed, and applies from ${formatDateTime(upgrade.effectiveAt)}.${advice}`]
}
