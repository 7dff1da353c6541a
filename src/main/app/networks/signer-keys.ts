// The keys that sign a network's blocks, as a wallet makes them and gives them back.
import { ed25519 } from '@noble/curves/ed25519.js'
import { SottoError } from '../../../shared/errors.ts'
import { positionKey, type RootKeys } from '../../crypto/keys.ts'
import { areDerived, deriveNodeKeys } from '../../crypto/node-keys.ts'
import type { Random } from '../../crypto/random.ts'
import { validatorIdOf } from '../../ledger/consensus-key.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import type { Genesis } from '../../ledger/genesis/genesis.ts'
import type { FounderRequest } from '../../ledger/genesis/request.ts'
import { POSITION_SALT_BYTES } from '../../ledger/positions.ts'
import { find, read } from '../../ledger/records.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import type { Stakes } from '../../wallet/features/staking/stakes.ts'
import { KeptNodeKeys } from '../../wallet/keys/kept-node-keys.ts'
import type { StoredKey } from '../../wallet/keys/key-entries.ts'
import type { Authority, Wallet } from '../../wallet/keys/wallet.ts'
import type { Network } from './network.ts'

/** A validator that one of a wallet's key entries operates. `salt` is that of the operator's position. */
interface Operated {
  entry: StoredKey
  consensusKey: Uint8Array
  salt: Uint8Array
}

/** A wallet, and its stakes where a signer that is no founder has to be looked up in them. */
export interface Operator {
  wallet: Wallet
  stakes: Stakes | undefined
}

export const consensusKeyOf = (keys: NodeKeys): Uint8Array => ed25519.getPublicKey(keys.consensus)

/** The salt becomes that of the operator's position, so the ledger and the phrase give the keys again. */
export function newSignerKeys(owner: RootKeys, random: Random): { keys: NodeKeys; salt: Uint8Array } {
  const salt = random(POSITION_SALT_BYTES)
  return { keys: deriveNodeKeys(owner.spendKey, salt), salt }
}

const ownerOf = (wallet: Wallet, position: Uint8Array, salt: Uint8Array) =>
  wallet.keys.all().find(({ viewKey }) => sameBytes(positionKey(viewKey, salt).key, position))

/** The founding validators that this wallet's key entries operate. It takes no password. */
export function foundersIn(
  wallet: Wallet,
  genesis: Genesis,
): { entry: StoredKey; request: FounderRequest }[] {
  return genesis.charter.validators.flatMap(({ request }) => {
    const entry = ownerOf(wallet, request.position, request.salt)
    return entry ? [{ entry, request }] : []
  })
}

const isFoundersKey = ({ charter }: Genesis, key: Uint8Array) =>
  charter.validators.some(({ request }) => sameBytes(request.consensusKey, key))

/** The consensus keys that sign the next block, by the full node or the light node, whichever has come further. */
export function nextSignerKeys({ light, node }: Network): Uint8Array[] {
  const signers =
    node && node.archive.height > light.trusted.height ? node.nextSigners : light.trusted.nextValidators
  return signers.map(({ consensusKey }) => consensusKey)
}

/** Those of them that are no founder's, on a network that began on the embedded engine. */
export function laterSignerKeys(network: Network): Uint8Array[] {
  const { genesis } = network.light
  return genesis.charter.engine === 'embedded'
    ? nextSignerKeys(network).filter((key) => !isFoundersKey(genesis, key))
    : []
}

/** The embedded engine's signer, if the signing has moved from the founder. */
function successorOf(network: Network): Uint8Array | undefined {
  return network.light.engine() === 'embedded' ? laterSignerKeys(network)[0] : undefined
}

/** A saved ledger may be all that there is, so the full node is asked before the wallet's scan. */
function laterValidator(
  { wallet, stakes }: Operator,
  { node }: Network,
  consensusKey: Uint8Array,
): Operated[] {
  const id = validatorIdOf(consensusKey)
  const stored = node && find(node.state, stakingSlots.validator(id))
  const scanned = stakes?.validator(hexOf(id))
  const position = stored
    ? read(node.state, stakingSlots.position(stored.operator))
    : scanned && stakes!.find(hexOf(scanned.operator))?.position
  const entry = position && ownerOf(wallet, position.key, position.salt)
  return entry ? [{ entry, consensusKey, salt: position.salt }] : []
}

/** The wallet's validators that the network was founded with or has moved to. A founder that it has left is none. */
export function signersIn(operator: Operator, network: Network): Operated[] {
  const { genesis } = network.light
  const founders = successorOf(network) ? [] : foundersIn(operator.wallet, genesis)
  return [
    ...laterSignerKeys(network).flatMap((key) => laterValidator(operator, network, key)),
    ...founders.map(({ entry, request: { consensusKey, salt } }) => ({ entry, consensusKey, salt })),
  ]
}

/** False if the node's keys are random, or were registered by another key entry than the one that made them. */
export function doesPhraseGiveKeys(network: Network): boolean {
  const { node, record } = network
  const keys = network.keys()
  const validator = node && find(node.state, stakingSlots.validator(validatorIdOf(consensusKeyOf(keys))))
  return (
    areDerived(keys) &&
    (!record.keyOrigin || !validator || hexOf(validator.operator) === record.keyOrigin.operator)
  )
}

/** A backup knows which validator ran on its computer, and may be older than that validator's taking over. */
function keptKey(kept: Uint8Array[], network: Network): Uint8Array | undefined {
  const { light } = network
  const successor = successorOf(network)
  if (!successor) return kept[0]
  const isOutOfTouch = light.status().state !== 'verified'
  return (
    kept.find((key) => sameBytes(key, successor)) ??
    kept.find((key) => isOutOfTouch && !isFoundersKey(light.genesis, key))
  )
}

/** The keys with which this wallet's validator signs: kept by a backup, or else derived from its spend key. */
export async function signerKeysOf(
  operator: Operator,
  network: Network,
  authority: Authority,
): Promise<NodeKeys> {
  const { wallet } = operator
  const { name, light } = network
  const kept = new KeptNodeKeys(wallet, light.genesisHash)
  const backedUp = keptKey(kept.consensusKeys(), network)
  if (backedUp) return (await kept.open(backedUp, authority))!
  const signers = signersIn(operator, network)
  for (const { entry, consensusKey, salt } of signers) {
    const keys = deriveNodeKeys(await wallet.spendKey(entry.id, authority), salt)
    if (sameBytes(consensusKeyOf(keys), consensusKey)) return keys
  }
  const refuse = (code: string, message: string) => new SottoError(code, message, { field: 'wallet' })
  if (!signers[0]) {
    throw refuse(
      'not_the_founder',
      successorOf(network)
        ? `The signing of "${name}" has moved from its founder to a validator that this wallet does not operate. Restore the recovery phrase or the backup of that validator's operator.`
        : `This wallet did not found "${name}". Restore the founder's recovery phrase, with its passphrase if it had one, or the founder's backup.`,
    )
  }
  throw refuse(
    'backup_needed',
    isFoundersKey(light.genesis, signers[0].consensusKey)
      ? `This is the founder's wallet, but "${name}" was founded with Sotto 0.1.0, whose signing key no recovery phrase gives back. Restore a backup that a later Sotto made on the founder's computer.`
      : `This wallet operates a validator of "${name}", but no recovery phrase gives its signing key back. Restore a backup that was made on that validator's computer.`,
  )
}
