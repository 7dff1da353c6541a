import { percentOf } from '../../../../shared/amount.ts'
import type { AssetLabel } from '../../../../shared/api/fields.ts'
import type { ParameterChanges } from '../../../ledger/features/governance/records.ts'
import { withTicker } from '../../formats.ts'
import { count } from '../../words.ts'

/** "a minimum stake of 10 COOP and at most 7 active validators" */
export function listChanges(changes: Partial<ParameterChanges>, coin: AssetLabel): string {
  const { minimumFeeRate, minimumStake, setSize, issuanceRate, rulesVersion } = changes
  const phrases = [
    minimumFeeRate !== undefined && `a minimum fee of ${withTicker(minimumFeeRate, coin)} a kilobyte`,
    minimumStake !== undefined && `a minimum stake of ${withTicker(minimumStake, coin)}`,
    setSize !== undefined && `at most ${count(setSize, 'active validator')}`,
    issuanceRate !== undefined && `new coins for stakers of ${percentOf(issuanceRate)}% a year`,
    rulesVersion !== undefined && `version ${rulesVersion} of the rules`,
  ]
  return phrases.filter(Boolean).join(' and ')
}
