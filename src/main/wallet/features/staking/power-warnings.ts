// A validator that has power and no running node counts against every block. These say so before it is too late.
import { percentOf } from '../../../../shared/amount.ts'
import type { AssetLabel } from '../../../../shared/api/fields.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { MAX_REGISTERED_VALIDATORS } from '../../../ledger/features/staking/limits.ts'
import type { Validator } from '../../../ledger/features/staking/records.ts'
import { nextToBeDisplaced } from '../../../ledger/features/staking/validator-views.ts'
import { isSingleSigner } from '../../../ledger/features/staking/validators.ts'
import { BASIS_POINTS } from '../../../ledger/limits.ts'
import { atLeastOne } from '../../../ledger/parameters.ts'
import { nextRules } from '../../../ledger/rules-versions.ts'
import { activeMembers, descending, hasMember } from '../../../ledger/validator-sets.ts'
import type { ProvenState } from '../../../light/sync/proven-state.ts'
import { withTicker } from '../../formats.ts'
import { count } from '../../words.ts'

const MAX_NAMED = 5
const DANGER =
  'A validator whose node does not run stops the chain for good once it holds a third of the power.'
const FIRST_STEP =
  'The first step is the exception: it gives newcomers up to 30% together, whether their nodes run or not.'

type State = Pick<ProvenState, 'reader' | 'parameters' | 'validators'>
type Candidate = Pick<Validator, 'id' | 'name'> & { stake: bigint }

const stakeOfAll = (some: Candidate[]) => some.reduce((sum, { stake }) => sum + stake, 0n)

const shareOf = (some: Candidate[], all: Candidate[]) =>
  percentOf(Number((stakeOfAll(some) * BigInt(BASIS_POINTS)) / atLeastOne(stakeOfAll(all))))

/** Whom an election by today's stakes would seat. Only the ledger knows whether each operator keeps the minimum. */
function wouldSit({ validators, parameters }: State, newcomers: Candidate[] = []): Candidate[] {
  const registered = validators.filter(({ status }) => status === 'registered')
  return [...registered.map(({ id, name, pool }) => ({ id, name, stake: pool.stake })), ...newcomers]
    .sort((a, b) => descending(a.stake, b.stake))
    .slice(0, parameters.setSize)
}

const isGradual = ({ reader }: State) => nextRules(reader) >= 2

/** Refuses a registration that a full registry has no place for. */
function displacementWarnings(state: State, stake: bigint, coin: AssetLabel): string[] {
  const weakest = nextToBeDisplaced(state.reader)
  if (!weakest) return []
  const full = `A network has at most ${MAX_REGISTERED_VALIDATORS} validators`
  const held = withTicker(weakest.pool.stake, coin)
  if (isGradual(state) && stake > weakest.pool.stake) {
    return [
      `${full}, so yours displaces "${weakest.name}", the smallest that waits, with ${held}. That retires it for good.`,
    ]
  }
  const advice = isGradual(state)
    ? `Stake more than ${held} to take the place of the smallest that waits.`
    : 'Wait until one retires, or until the network has upgraded to rules 2.'
  throw new SottoError('registry_full', `${full}. ${advice}`, { field: 'stake' })
}

export function registrationWarnings(state: State, stake: bigint, coin: AssetLabel): string[] {
  const own = { id: new Uint8Array(), name: '', stake }
  const sitting = wouldSit(state, [own])
  const share = `${shareOf([own], sitting)}% of the power`
  const when = isSingleSigner(state.reader) ? 'the first election after the hand-over' : 'the next election'
  const outlook = !sitting.includes(own)
    ? "By today's stakes yours would wait for a seat, which it can get at any later election."
    : isGradual(state)
      ? `By today's stakes yours would come to hold ${share}, gradually and only while it signs. ${FIRST_STEP}`
      : `By today's stakes yours would take ${share} at ${when}, whether its node runs or not.`
  return [
    `${DANGER} ${outlook} Keep its node running until it has retired and holds no power.`,
    ...displacementWarnings(state, stake, coin),
  ]
}

export function handOverWarnings(state: State): string[] {
  const sitting = wouldSit(state)
  const waiting = sitting.filter(({ id }) => !hasMember(activeMembers(state.reader), id))
  const named = waiting.slice(0, MAX_NAMED).map((each) => `"${each.name}" (${shareOf([each], sitting)}%)`)
  const others = waiting.length > MAX_NAMED ? ` and ${count(waiting.length - MAX_NAMED, 'other')}` : ''
  const share = `up to ${shareOf(waiting, sitting)}% of the power`
  const taking = isGradual(state)
    ? `Those that wait would come to hold ${share}, gradually and only while they sign`
    : `Those that wait would take ${share} at the first election, whether their nodes run or not`
  const outlook =
    waiting.length === 0
      ? 'No validator waits now, but any member can register one.'
      : `${taking}: ${named.join(', ')}${others}. ${isGradual(state) ? `${FIRST_STEP} ` : ''}Ask their operators whether their nodes are ready.`
  const advice =
    'Upgrade to rules 2 first, under which validators that have never signed stay below a third: under Staking, Rules and proposals, or with "sotto network upgrade".'
  return [`${DANGER} ${outlook}`, ...(isGradual(state) ? [] : [advice])]
}

/** A validator that leaves still counts against every block until it has handed its power on. */
export function leavingWarnings(state: State, id: Uint8Array): string[] {
  if (isSingleSigner(state.reader) || !hasMember(activeMembers(state.reader), id)) return []
  const until = isGradual(state)
    ? 'That takes a few epochs, since power moves by steps'
    : 'That is after this epoch ends'
  return [
    `Keep its node running until the list of validators shows it with no share of the power. ${until}. Turning it off sooner can stop the network.`,
  ]
}
