// The keys that sign a network's blocks, as a wallet makes them and gives them back.
import { ed25519 } from '@noble/curves/ed25519.js'
import { SottoError } from '../../../shared/errors.ts'
import { positionKey, type RootKeys } from '../../crypto/keys.ts'
import { deriveNodeKeys } from '../../crypto/node-keys.ts'
import type { Random } from '../../crypto/random.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { type Genesis, genesisHash } from '../../ledger/genesis/genesis.ts'
import type { FounderRequest } from '../../ledger/genesis/request.ts'
import { POSITION_SALT_BYTES } from '../../ledger/positions.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import { KeptNodeKeys } from '../../wallet/keys/kept-node-keys.ts'
import type { StoredKey } from '../../wallet/keys/key-entries.ts'
import type { Authority, Wallet } from '../../wallet/keys/wallet.ts'

export const consensusKeyOf = (keys: NodeKeys): Uint8Array => ed25519.getPublicKey(keys.consensus)

/** The salt goes into the founder's request, so the genesis and the phrase give the keys again. */
export function newFounderKeys(owner: RootKeys, random: Random): { keys: NodeKeys; salt: Uint8Array } {
  const salt = random(POSITION_SALT_BYTES)
  return { keys: deriveNodeKeys(owner.spendKey, salt), salt }
}

/** The founding validators that this wallet's key entries operate. It takes no password. */
export function foundersIn(
  wallet: Wallet,
  genesis: Genesis,
): { entry: StoredKey; request: FounderRequest }[] {
  const entries = wallet.keys.all()
  return genesis.charter.validators.flatMap(({ request }) => {
    const entry = entries.find(({ viewKey }) =>
      sameBytes(positionKey(viewKey, request.salt).key, request.position),
    )
    return entry ? [{ entry, request }] : []
  })
}

/** The keys with which this wallet's validator signs: derived from its spend key, or else kept by a backup. */
export async function signerKeysOf(
  wallet: Wallet,
  genesis: Genesis,
  authority: Authority,
): Promise<NodeKeys> {
  const { name } = genesis.charter.parameters
  const kept = new KeptNodeKeys(wallet, genesisHash(genesis))
  const founders = foundersIn(wallet, genesis)
  // A backup knows which validator ran on its computer, should the wallet operate several.
  const [newest] = kept.consensusKeys()
  if (newest) return (await kept.open(newest, authority))!
  if (founders.length === 0) {
    throw new SottoError(
      'not_the_founder',
      `This wallet did not found "${name}". Restore the founder's recovery phrase, with its passphrase if it had one, or the founder's backup.`,
      { field: 'wallet' },
    )
  }
  for (const { entry, request } of founders) {
    const keys = deriveNodeKeys(await wallet.spendKey(entry.id, authority), request.salt)
    if (sameBytes(consensusKeyOf(keys), request.consensusKey)) return keys
  }
  throw new SottoError(
    'backup_needed',
    `This is the founder's wallet, but "${name}" was founded with Sotto 0.1.0, whose signing key no recovery phrase gives back. Restore a backup that a later Sotto made on the founder's computer.`,
    { field: 'wallet' },
  )
}
