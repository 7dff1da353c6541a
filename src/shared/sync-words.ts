import { formatCount } from './amount.ts'
import type { SyncStatus } from './api/networks.ts'
import type { SyncCause } from './api/trust.ts'
import { formatAgo, formatDuration } from './time.ts'

export const COMPUTER_OFF = "The network's computer seems to be off"

/** What each cause is called, in a banner and on the command line. */
export const CAUSES: Record<SyncCause, string> = {
  unreachable: COMPUTER_OFF,
  providers: 'No provider can be used',
  stopped: 'No new blocks are coming',
  ownClock: "This computer's clock seems to be wrong",
  signerClock: "The signer's clock has run ahead",
  update: 'Sotto needs an update',
  renewable: 'Carry on after a long break?',
  validatorsChanged: 'You need a fresh invite',
  disputed: 'The providers disagree',
  failure: 'The network could not be verified',
}

interface SyncWords {
  tone: 'neutral' | 'good' | 'warn' | 'bad' | 'info'
  headline: string
  details: (string | null | false)[]
}

function wordsOf(status: SyncStatus, now: number): SyncWords {
  const { reason, progress, retryAt, checkedAt } = status
  const block = `block ${formatCount(status.height)}`
  const age = checkedAt && formatAgo(checkedAt, now)
  const lastGood = status.height > 0 && `verified to ${block}`
  switch (status.state) {
    case 'verified':
      return { tone: 'good', headline: `Verified to ${block}`, details: [age] }
    case 'connecting':
      return { tone: 'neutral', headline: 'Connecting', details: [lastGood, reason] }
    case 'syncing': {
      const percent = progress?.total ? ` ${Math.floor((100 * progress.done) / progress.total)}%` : ''
      const left = progress?.secondsLeft ? `about ${formatDuration(progress.secondsLeft)} left` : null
      return { tone: 'info', headline: `Syncing${percent}`, details: [left, lastGood] }
    }
    case 'stale':
      return { tone: 'warn', headline: 'Out of date', details: [lastGood, reason] }
    case 'reconnecting': {
      const wait = retryAt && Date.parse(retryAt) > now && formatDuration((Date.parse(retryAt) - now) / 1000)
      return {
        tone: 'warn',
        headline: `Reconnecting${wait ? ` in ${wait}` : ''}`,
        details: [lastGood, reason],
      }
    }
    case 'trustExpired':
      return {
        tone: status.cause === 'renewable' ? 'warn' : 'bad',
        headline: 'Trust has expired',
        details: [lastGood, reason],
      }
    case 'halted':
      return { tone: 'bad', headline: `Halted at ${block}`, details: [reason] }
  }
}

/** "Verified to block 1,204 · 3 s ago", or the reason why not. `brief` leaves a long reason to its banner. */
export function describeSync(status: SyncStatus, now: number) {
  const { tone, headline, details } = wordsOf(status, now)
  const line = (parts: SyncWords['details']) => [headline, ...parts].filter(Boolean).join(' · ')
  const brief = details.map((part) => (part === status.reason ? status.cause && CAUSES[status.cause] : part))
  return { tone, headline, text: line(details), brief: line(brief) }
}

/** A reason as it stands below its cause's name, which it may open with. */
export const withoutHeadline = (reason: string, cause: SyncCause) => reason.replace(`${CAUSES[cause]}. `, '')
