import { hashHeader } from '../../ledger/consensus/header.ts'
import { fromMilliseconds } from '../../ledger/consensus/time.ts'
import { flawOf } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { timingOf } from '../environment.ts'
import type { Parts } from '../parts.ts'
import type { Tip } from '../sync/tip-poll.ts'

type StandbyParts = Pick<Parts, 'env' | 'origin' | 'chain' | 'providers'>

/** A gateway that stands by may be so far behind, and still count as working. */
const MAX_LAG = fromMilliseconds(3_600_000)

/** Whether a header of that time is as new as a running network's newest. */
export function isFresh({ env, origin }: Pick<Parts, 'env' | 'origin'>, time: bigint): boolean {
  const allowed = 2 * origin.genesis.charter.parameters.heartbeatPeriod + timingOf(env).lateness
  return fromMilliseconds(env.now() - allowed) <= time
}

/** What can be told of a header without asking its sender anything more. */
function judge(
  { chain, origin }: Pick<Parts, 'chain' | 'origin'>,
  { signed }: Tip,
): 'ours' | 'rival' | 'unproven' {
  const known = chain.hashAt(signed.header.height)
  if (known && sameBytes(known, hashHeader(signed.header))) return 'ours'
  const { newest } = chain
  const isSigned =
    newest &&
    signed.header.chainId === origin.chainId &&
    [newest.validators, newest.nextValidators].some(
      (validators) => !flawOf({ ...signed, validators, nextValidators: newest.nextValidators }),
    )
  return !isSigned ? 'unproven' : known ? 'rival' : 'ours'
}

/**
 * The tips that a round works with. A round waits for whoever it asks for more, so gateways that anyone may have
 * announced stand by while a vouched provider has a fresh block. One that shows a signed fork is always heard.
 */
export function tipsToUse(parts: StandbyParts, tips: Tip[]): Tip[] {
  const { chain, providers } = parts
  const strangers = tips.filter(({ peer }) => !peer.isVouched)
  const verdicts = new Map(strangers.map((tip) => [tip, judge(parts, tip)]))
  const without = (...left: string[]) => tips.filter((tip) => !left.includes(verdicts.get(tip)!))
  const hasNews = (group: Tip[]) =>
    group.some((tip) => verdicts.get(tip) !== 'rival' && isFresh(parts, tip.signed.header.time))
  const inUse = [without('ours', 'unproven'), without('unproven')].find(hasNews) ?? tips
  for (const tip of strangers.filter((each) => !inUse.includes(each))) {
    const isCaughtUp = verdicts.get(tip) === 'ours' && tip.signed.header.time + MAX_LAG >= chain.trusted.time
    if (isCaughtUp) providers.recordSuccess(tip.peer)
    else providers.backOff(tip.peer)
  }
  return inUse
}
