import * as P from 'micro-packed'
import { defineEvent } from '../../events.ts'
import { Amount, Bytes32, Height, list, optional, ValidatorId } from '../../fields.ts'
import { MAX_SET_SIZE } from '../../limits.ts'
import { Pool, Position, SignerOffer, Validator } from './records.ts'

const rewarded = {
  issued: Amount,
  pools: list(P.struct({ validator: ValidatorId, pool: Pool }), MAX_SET_SIZE),
}

export const stakingEvents = {
  /** After each action on a stake. `moved` was staked, set unbonding or withdrawn. Genesis has no transaction. */
  position: defineEvent(
    'position',
    2,
    P.struct({ transaction: optional(Bytes32), moved: Amount, position: Position, pool: Pool }),
  ),
  /** Registered, edited, jailed, unjailed, retired or slashed. */
  validator: defineEvent('validator', 3, P.struct({ validator: Validator })),
  /** An epoch ended, with the pools that it rewarded. */
  epoch: defineEvent('epoch', 4, P.struct({ number: P.U32BE, ...rewarded })),
  /** The unbonding period of that epoch's unstakings starts with this entry's block. */
  unbondingStart: defineEvent('unbondingStart', 5, P.struct({ epoch: P.U32BE })),
  handOver: defineEvent('handOver', 9, P.struct({ cometbftFrom: Height })),
  /** Rewards were paid within an epoch, ahead of a stake. */
  payout: defineEvent('payout', 11, P.struct(rewarded)),
  /** The signer's place was offered, accepted or taken, or the offer was withdrawn. */
  signerOffer: defineEvent('signerOffer', 12, SignerOffer),
}
