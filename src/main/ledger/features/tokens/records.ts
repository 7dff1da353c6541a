import * as P from 'micro-packed'
import { hash } from '../../../crypto/hash.ts'
import { defineEvent } from '../../events.ts'
import { Amount, Bytes32, Text } from '../../fields.ts'
import { slot } from '../../records.ts'

export const Asset = P.struct({
  id: Bytes32,
  name: Text,
  ticker: Text,
  decimals: P.U8,
  issued: Amount,
  burned: Amount,
})
export type Asset = P.UnwrapCoder<typeof Asset>

/** The id of the token that the transaction with this context issues. */
export const assetIdOf = (context: Uint8Array) => hash('assetId', context)

export const tokenSlots = { asset: (id: Uint8Array) => slot('asset', Asset, id) }

/** A token was issued or burned. */
export const assetEvent = defineEvent('asset', 1, P.struct({ asset: Asset }))
