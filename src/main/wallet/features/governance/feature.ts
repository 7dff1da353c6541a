import { count } from '../../words.ts'
import type { WalletFeature } from '../feature.ts'
import { listChanges } from './changes.ts'

const withEach = (validators: number) => (validators > 1 ? `, with ${count(validators, 'validator')}` : '')

const isSameProposal = (one: { proposal: number }, other: { proposal: number }) =>
  one.proposal === other.proposal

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
    vote: {
      row: 'governance',
      summary: ({ proposal }, { transactions }) => `Vote for proposal ${proposal}${withEach(transactions)}.`,
      covers: isSameProposal,
    },
    callOff: {
      row: 'governance',
      summary: ({ proposal }, { transactions }) => `Call off proposal ${proposal}${withEach(transactions)}.`,
      covers: isSameProposal,
    },
  },
}
