import { SottoError } from '../../shared/errors.ts'
import type { LightBlock } from '../ledger/consensus/commit.ts'
import { toMilliseconds } from '../ledger/consensus/time.ts'
import { type Clock, type Trusted, trustIn, type Verified, verifyStep } from '../ledger/consensus/verifier.ts'
import type { Gateway } from './providers/gateway.ts'
import { offence, ProviderError } from './providers/provider-error.ts'

/** Enough for a hundred complete changes of the validator set. */
const MAX_FETCHES = 4096

export const trustExpired = () =>
  new SottoError(
    'trust_expired',
    "This computer has not verified the network for longer than its trusting period, so it can no longer tell the real validators from former ones. Ask a member for a fresh invite and join again, or correct this computer's clock if it is ahead. Your history stays readable.",
  )

export function describePeriod(milliseconds: number): string {
  const units = [
    ['day', 86_400_000],
    ['hour', 3_600_000],
    ['minute', 60_000],
  ] as const
  const [unit, length] = units.find(([, size]) => milliseconds >= 2 * size) ?? ['second', 1000]
  const count = Math.max(1, Math.round(milliseconds / length))
  return `${count} ${unit}${count === 1 ? '' : 's'}`
}

const clockWrong = (block: LightBlock, { now }: Clock) =>
  new SottoError(
    'clock_wrong',
    `This computer's clock seems to be about ${describePeriod(toMilliseconds(block.header.time - now))} slow: the validators have signed a block dated later than now. Correct the clock.`,
  )

/**
 * Skipping verification. Where too few trusted validators signed `target`, it verifies the block halfway there
 * first. Returns each block that it verified, ending with `target`.
 */
export async function verifyUpTo(
  target: LightBlock,
  from: Trusted,
  gateway: Pick<Gateway, 'lightBlock'>,
  clock: () => Clock,
): Promise<Verified<LightBlock>[]> {
  const trace: Verified<LightBlock>[] = []
  const pending = [target]
  let trusted = from
  for (let fetches = 0; pending.length > 0;) {
    const block = pending.at(-1)!
    const step = verifyStep(trusted, block, clock())
    if (step.verdict === 'SUCCESS') {
      trace.push(step.block)
      trusted = trustIn(step.block)
      pending.pop()
    } else if (step.verdict === 'NOT_ENOUGH_TRUST') {
      if (++fetches > MAX_FETCHES) throw new ProviderError('down', 'changes validators too often to follow')
      pending.push(await gateway.lightBlock(Math.floor((trusted.height + block.header.height) / 2)))
    } else if (step.cause === 'false') {
      throw offence(`gave a false header ${block.header.height}: ${step.reason}`)
    } else {
      throw step.cause === 'expired' ? trustExpired() : clockWrong(block, clock())
    }
  }
  return trace
}
