import type { AssetLabel } from '../../../../shared/api/fields.ts'
import type { ParameterChanges } from '../../../ledger/features/governance/records.ts'
import { withTicker } from '../../formats.ts'
import { count } from '../../words.ts'
import type { WalletFeature } from '../feature.ts'

function listChanges(
  { minimumFeeRate, minimumStake, setSize, rulesVersion }: ParameterChanges,
  coin: AssetLabel,
): string {
  const changes = [
    minimumFeeRate !== undefined && `a minimum fee of ${withTicker(minimumFeeRate, coin)} a kilobyte`,
    minimumStake !== undefined && `a minimum stake of ${withTicker(minimumStake, coin)}`,
    setSize !== undefined && `at most ${count(setSize, 'active validator')}`,
    rulesVersion !== undefined && `version ${rulesVersion} of the rules`,
  ]
  return changes.filter(Boolean).join(' and ')
}

export const governance: WalletFeature<'propose' | 'vote' | 'proposeChanges' | 'callOff'> = {
  positionNoun: 'stake position',
  actions: {
    propose: {
      row: 'governance',
      summary: ({ changes }, { coin }) => `Propose ${listChanges(changes, coin)}.`,
    },
    proposeChanges: {
      row: 'governance',
      summary: ({ changes }, { coin }) => `Propose ${listChanges(changes, coin)}.`,
    },
    callOff: { row: 'governance', summary: ({ proposal }) => `Call off proposal ${proposal}.` },
    vote: { row: 'governance', summary: ({ proposal }) => `Vote for proposal ${proposal}.` },
  },
}
