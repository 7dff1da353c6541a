import { fromMilliseconds, type Nanoseconds } from '../ledger/consensus/time.ts'
import type { Clock, Trusted } from '../ledger/consensus/verifier.ts'
import { chainIdOf, decodeGenesis, genesisHash, genesisValidators } from '../ledger/genesis/genesis.ts'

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
