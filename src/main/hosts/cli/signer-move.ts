import type { MoveParty, SignerMove } from '../../../shared/api/signer-move.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { Invocation } from './invocation.ts'
import { readable } from './readable.ts'

const nameOf = ({ name, code, here }: MoveParty) => `${name}, code ${code}${here ? ', on this computer' : ''}`

function nextStep({
  signer,
  offer,
  candidates,
  prepared,
  checks,
  switchOff,
}: SignerMove): string | undefined {
  if (offer?.accepted) return 'Keep both computers on.'
  if (checks.some(({ check, state }) => check === 'reachable' && state === 'bad') && !switchOff)
    return 'Share it as widely as the present signer is: sotto node share on [--anywhere]'
  if (offer?.here) return 'With "sotto node run" or the app running here: sotto signer accept'
  if (signer?.here)
    return offer ? 'They accept, or: sotto signer withdraw' : 'To pass it on: sotto signer offer NAME'
  const own = candidates.find(({ here }) => here)
  if (switchOff) return own && `To retire and unstake: sotto stake remove ${own.position}`
  if (own) return "Read this computer's code to the signer's operator, who then offers the signing."
  return prepared ? 'sotto validator register NAME --stake N' : 'To take it over here: sotto signer prepare'
}

export function describeMove(move: SignerMove): string {
  const { obstacle, signer, offer, candidates, checks, switchOff } = move
  if (obstacle) return obstacle.message
  return readable({
    signer: signer && nameOf(signer),
    [offer?.accepted ? 'movingTo' : 'offeredTo']: offer && nameOf(offer),
    thisComputer: switchOff?.message,
    next: nextStep(move),
    waitingValidators: candidates.map(nameOf),
    checks:
      switchOff && !offer?.here
        ? []
        : checks.map(({ state, summary, advice }) => `${state}: ${summary} ${advice ?? ''}`.trim()),
  })
}

/** A node that this command has started would end with it, and the network would stop as soon as it had moved. */
export async function assertKeepsRunning(invocation: Invocation): Promise<void> {
  if (!(await invocation.connection()).local) return
  throw new SottoError(
    'not_ready',
    'Sotto is not running on this computer, so it could not sign. Start "sotto node run" or "sotto app", leave it running, and accept again.',
  )
}
