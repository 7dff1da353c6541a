import { percentOf } from '../../../../shared/amount.ts'
import { validatorIdOf } from '../../../ledger/consensus-key.ts'
import { hexOf } from '../../../ledger/fields.ts'
import { withTicker } from '../../formats.ts'
import { count } from '../../words.ts'
import type { WalletFeature } from '../feature.ts'
import { codeOf } from './signer-move.ts'
import { STAKE_FIGURES, StakeJournal } from './stake-journal.ts'
import { Stakes } from './stakes.ts'

type Kind =
  | 'stake'
  | 'unstake'
  | 'withdraw'
  | 'registerValidator'
  | 'editValidator'
  | 'retireValidator'
  | 'unjailValidator'
  | 'handOver'
  | 'offerSigner'
  | 'acceptSigner'

export const staking: WalletFeature<Kind, Stakes> = {
  positionNoun: 'stake position',
  holding: (scope, positions) => new Stakes(scope, positions),
  statement: {
    figures: STAKE_FIGURES,
    balance: 'stakeBalance',
    labels: ['position', 'validator'],
    journal: (source) => new StakeJournal(source),
  },
  actions: {
    stake: {
      row: 'stake',
      flow: 'deposit',
      summary: ({ validator }, { total, held }) =>
        `Stake ${total} with ${held?.validator(hexOf(validator))?.name ?? `validator ${hexOf(validator)}`}.`,
      amount: ({ amount }) => amount,
    },
    unstake: {
      row: 'unstake',
      summary: ({ amount }, { total }) =>
        amount === undefined ? 'Unstake the whole position.' : `Unstake ${total}.`,
      amount: ({ amount }) => amount,
      impliedAmount({ position }, stakes, fee) {
        const staked = stakes.find(hexOf(position))?.staked ?? 0n
        return staked < fee ? staked : staked - fee
      },
    },
    withdraw: {
      row: 'withdraw',
      flow: 'collection',
      summary: (_, { total, transactions }) =>
        `Withdraw ${total}, less the fee, from ${count(transactions, 'position')}.`,
      amount: ({ amount }) => amount,
      covers: () => true,
    },
    registerValidator: {
      row: 'stake',
      flow: 'deposit',
      summary: ({ name, commission }, { total }) =>
        `Register the validator "${name}" with a stake of ${total} and a commission of ${percentOf(commission)}%.`,
      details: ({ consensusKey }) => [`The validator's id will be ${hexOf(validatorIdOf(consensusKey))}.`],
      amount: ({ amount }) => amount,
    },
    editValidator: {
      row: 'governance',
      summary: ({ name, commission, minimumOwnStake }, { coin }) =>
        `Name the validator "${name}", with a commission of ${percentOf(commission)}% and an own stake of at least ${withTicker(minimumOwnStake, coin)}.`,
    },
    retireValidator: { row: 'governance', summary: () => 'Retire the validator for good.' },
    unjailValidator: { row: 'governance', summary: () => 'Bring the validator back from jail.' },
    handOver: { row: 'governance', summary: () => 'Hand the network over to CometBFT, for good.' },
    offerSigner: {
      row: 'offerSigner',
      summary({ to }, { held }) {
        if (!to) return 'Withdraw the offer of the signing.'
        const name = held?.validator(hexOf(to))?.name
        return `Offer the signing of this network's blocks to ${name ? `"${name}"` : 'the validator'}, whose code is ${codeOf(to)}.`
      },
      details: ({ to }) =>
        to ? ['If its operator accepts, they alone run the network, and only they can give it back.'] : [],
    },
    acceptSigner: {
      row: 'acceptSigner',
      summary: () => "Become the network's only signer.",
      details: () => ["From then on no block is made unless this validator's computer is running."],
    },
  },
}
