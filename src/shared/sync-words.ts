import { formatCount } from './amount.ts'
import type { SyncStatus } from './api/networks.ts'
import { formatAgo, formatDuration } from './time.ts'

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
      return { tone: 'bad', headline: 'Needs a fresh invite', details: [lastGood, reason] }
    case 'halted':
      return { tone: 'bad', headline: `Halted at ${block}`, details: [reason] }
  }
}

/** "Verified to block 1,204 · 3 s ago", or the reason why not. */
export function describeSync(status: SyncStatus, now: number) {
  const { tone, headline, details } = wordsOf(status, now)
  return { tone, headline, text: [headline, ...details].filter(Boolean).join(' · ') }
}
