// Why a light node may not be relied on just now.
import { SottoError } from '../../../shared/errors.ts'
import { trustExpired } from '../headers/bisection.ts'
import type { Parts } from '../parts.ts'

export const notSynced = () =>
  new SottoError('not_synced', 'This network has not been verified yet. Wait until it has synced.')

/** Throws if it has halted, its trust has expired, or the network runs later rules. */
export function assertFollowing({ alarms, chain, rules }: Pick<Parts, 'alarms' | 'chain' | 'rules'>): void {
  alarms.assertNotHalted()
  if (chain.isExpired()) throw trustExpired()
  rules.assertNotStopped()
}
