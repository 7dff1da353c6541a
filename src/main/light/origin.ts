import { hasCode, SottoError } from '../../shared/errors.ts'
import { fromMilliseconds, type Nanoseconds } from '../ledger/consensus/time.ts'
import type { Clock, Trusted } from '../ledger/consensus/verifier.ts'
import { sameBytes } from '../ledger/fields.ts'
import { chainIdOf, decodeGenesis, genesisHash, genesisValidators } from '../ledger/genesis/genesis.ts'
import type { TrustFiles } from './store/trust-files.ts'

/** How far ahead of this computer's clock a header may be dated. */
const CLOCK_DRIFT_MS = 60_000

export interface NetworkClock extends Clock {
  heartbeat: Nanoseconds
}

/** What a light node takes from a network's genesis. */
export function originOf(bytes: Uint8Array) {
  const genesis = decodeGenesis(bytes)
  const { charter } = genesis
  const chainId = chainIdOf(charter)
  const trust: Trusted = {
    chainId,
    height: 0,
    time: fromMilliseconds(charter.time),
    nextValidators: genesisValidators(charter),
  }
  const clockAt = (now: number): NetworkClock => ({
    now: fromMilliseconds(now),
    trustingPeriod: fromMilliseconds(charter.parameters.trustingPeriod),
    drift: fromMilliseconds(CLOCK_DRIFT_MS),
    heartbeat: fromMilliseconds(charter.parameters.heartbeatPeriod),
  })
  return { bytes, genesis, chainId, genesisHash: genesisHash(genesis), trust, clockAt }
}
export type Origin = ReturnType<typeof originOf>

export function readOrigin(files: TrustFiles): Origin {
  const genesis = files.genesis()
  try {
    const origin = originOf(genesis ?? new Uint8Array())
    if (sameBytes(origin.genesisHash, files.trust.genesisHash ?? origin.genesisHash)) return origin
  } catch (error) {
    if (!hasCode(error, 'unreadable_genesis')) throw error
  }
  throw new SottoError(
    'network_damaged',
    `${files.path('genesis.bin')} is damaged. Join the network again with an invite.`,
  )
}
