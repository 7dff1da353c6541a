import { SottoError } from '../../../shared/errors.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { type Trusted, trustIn, type Verified, verifyStep } from '../../ledger/consensus/verifier.ts'
import { clockWrong } from './clock-blame.ts'
import type { NetworkClock } from '../origin.ts'
import type { Gateway } from '../providers/gateway.ts'
import { offence, ProviderError } from '../providers/provider-error.ts'

/** Enough for a hundred complete changes of the validator set. */
const MAX_FETCHES = 4096

export const HOW_TO_RENEW =
  'Choose "Carry on" in the window or run "sotto network renew-trust", or ask a member for a fresh invite.'

export const trustExpired = () =>
  new SottoError(
    'trust_expired',
    `This computer has not verified the network for longer than its trusting period, so it can no longer tell the real validators from former ones. ${HOW_TO_RENEW} Your history stays readable.`,
  )

/**
 * Skipping verification. Where too few trusted validators signed `target`, it verifies the block halfway there
 * first. Returns each block that it verified, ending with `target`.
 */
export async function verifyUpTo(
  target: LightBlock,
  from: Trusted,
  gateway: Pick<Gateway, 'lightBlock'>,
  clock: () => NetworkClock,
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
      throw step.cause === 'expired' ? trustExpired() : clockWrong(block.header, trusted, clock())
    }
  }
  return trace
}
