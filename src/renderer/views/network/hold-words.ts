import type { Hold } from '../../../shared/api/signer.ts'

export interface HoldWords {
  headline: string
  /** The banner's button, and the dialog's title. */
  remedy: string
  /** What the operator gives their word for, and what follows if it is wrong. */
  word: string
  risk: string
}

const ON_THE_LEDGER = {
  word: 'No other computer signs for this network, and no member has later blocks',
  risk: "If that is wrong, the network splits: members' apps halt, and payments they saw confirmed are lost.",
}
const OUT_OF_DATE = {
  headline: "This computer's ledger is out of date",
  remedy: 'Catch up',
  ...ON_THE_LEDGER,
}

export const HOLD_WORDS: Record<Hold['reason'], HoldWords> = {
  copy: { headline: 'This is a copy, so it signs nothing yet', remedy: 'Resume signing', ...ON_THE_LEDGER },
  recovered: { headline: 'The recovery is not finished', remedy: 'Finish the recovery', ...ON_THE_LEDGER },
  behind: OUT_OF_DATE,
  overtaken: OUT_OF_DATE,
  standby: { headline: 'This computer has stopped signing', remedy: 'Resume signing', ...ON_THE_LEDGER },
  forked: {
    headline: 'The network has two histories',
    remedy: 'Decide what to keep',
    word: "Keep this computer's history. No other computer signs for this network",
    risk: 'Members who hold the other history must accept this one, and send again the payments that it lacks.',
  },
  clock: {
    headline: "Is this computer's date right?",
    remedy: 'Check the date',
    word: 'The date is right',
    risk: 'If it is ahead, no payment confirms until that day comes, and coins are issued for the time between.',
  },
}
