// What a wallet's backup holds of the home's networks, and how it brings them back.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { RestoredNetwork } from '../../../shared/api/copies.ts'
import { toErrorData } from '../../../shared/errors.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { LightBlockJson } from '../../ledger/consensus/json.ts'
import { addressOf } from '../../ledger/consensus/validator-set.ts'
import type { Verified } from '../../ledger/consensus/verifier.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { originOf } from '../../light/origin.ts'
import { type KeptNetwork, keptNetworks } from '../../wallet/keys/kept-networks.ts'
import { KeptNodeKeys } from '../../wallet/keys/kept-node-keys.ts'
import type { StoredKey } from '../../wallet/keys/key-entries.ts'
import { makeBackup } from '../../wallet/keystore/backup.ts'
import type { Wallet } from '../../wallet/keys/wallet.ts'
import type { App } from '../context.ts'
import { KEYS_FILE, type Network, RECORD_FILE } from '../networks/network.ts'
import { readKeys } from '../networks/record.ts'
import { consensusKeyOf, foundersIn } from '../networks/signer-keys.ts'
import { addressesOf } from './addresses.ts'

/** The key entry of this wallet that operates the validator with that key. */
async function operatorOf(
  app: App,
  name: string,
  { id, light }: Network,
  consensusKey: Uint8Array,
): Promise<StoredKey | undefined> {
  const wallet = app.wallets.get(name)
  const founders = foundersIn(wallet, light.genesis)
  const founder = founders.find(({ request }) => sameBytes(request.consensusKey, consensusKey))
  if (founder || light.status().height === 0) return founder?.entry
  const validator = light.state().validators.find((known) => sameBytes(known.id, addressOf(consensusKey)))
  if (!validator) return undefined
  const { stakes } = await app.wallets.session({ wallet: name, network: id }).current()
  const stake = stakes.find(hexOf(validator.operator))
  return stake && wallet.keys.get(stake.key)
}

/** Says whether the wallet now holds the keys with which this computer signs. No other wallet is given them. */
async function keepKeys(app: App, name: string, network: Network): Promise<boolean> {
  const keys = readKeys(join(network.folder, KEYS_FILE))
  const operator = keys && (await operatorOf(app, name, network, consensusKeyOf(keys)))
  if (!keys || !operator) return false
  const kept = new KeptNodeKeys(app.wallets.get(name), network.light.genesisHash)
  kept.keep(operator, consensusKeyOf(keys), keys, app.random)
  return true
}

function keepNetworks(wallet: Wallet, networks: Network[], signed: Network[], at: number): void {
  const kept = keptNetworks(wallet)
  const before = kept.values()
  wallet.keystore.file.write(() => {
    kept.clear()
    // One whose keys the wallet holds stays, though this home could not open it or has not recovered it yet.
    for (const old of before) if (old.serving) kept.put(old.id, old)
    for (const network of networks) {
      const { id, light, record } = network
      const serving = signed.includes(network) ? { record, at } : kept.get(id)?.serving
      kept.put(id, {
        id,
        genesis: network.genesis(),
        trusted: light.newest ? LightBlockJson.encode(light.newest) : null,
        providers: addressesOf(network),
        fullNode: record.fullNode,
        ...(serving && { serving }),
      })
    }
  })
}

export async function backUp(app: App, name: string, { history }: { history: boolean }) {
  const wallet = app.wallets.get(name)
  const networks = app.networks.all().filter(({ record }) => !record.demo)
  const signed: Network[] = []
  for (const network of networks) if (await keepKeys(app, name, network)) signed.push(network)
  keepNetworks(wallet, networks, signed, app.now())
  const bytes = makeBackup(wallet.keystore.file, history)
  for (const network of signed) network.copies.noteBackup(app.now())
  return {
    bytes,
    networks: networks.map((network) => ({ name: network.name, signingKey: signed.includes(network) })),
  }
}

async function addNetwork(
  app: App,
  { id, genesis, trusted, providers, fullNode }: KeptNetwork,
): Promise<void> {
  // This wallet's own light node verified it, and the wallet's keys vouch for the record.
  const block = trusted !== null && (LightBlockJson.parse(trusted) as LightBlock as Verified<LightBlock>)
  await app.networks.add({
    id,
    source: { genesis, providers, ...(block && { block }) },
    record: { fullNode },
  })
}

/**
 * Adds the backup's networks that this home lacks. The signing keys stay in the wallet until `network.recover`
 * asks for them, so a backup that is opened on a second computer neither signs nor takes the first one's address.
 */
export async function restoreNetworks(app: App, wallet: Wallet): Promise<RestoredNetwork[]> {
  const current = app.networks.all().length > 0 ? app.networks.get() : undefined
  const restored: RestoredNetwork[] = []
  for (const kept of keptNetworks(wallet).values()) {
    if (existsSync(join(app.home.networks, kept.id, RECORD_FILE))) continue
    const { genesis, genesisHash } = originOf(kept.genesis)
    const problem = await addNetwork(app, kept).then(
      () => null,
      (error: unknown) => toErrorData(error).message,
    )
    const signingKey = new KeptNodeKeys(wallet, genesisHash).consensusKeys().length > 0
    restored.push({ id: kept.id, name: genesis.charter.parameters.name, signingKey, problem })
  }
  if (current) app.networks.use(current)
  return restored
}

/** Puts a signer that is being recovered back where members look for it, unless the old one still answers there. */
export async function restoreServing(wallet: Wallet, network: Network): Promise<void> {
  const serving = keptNetworks(wallet).get(network.id)?.serving
  if (!serving) return
  network.copies.noteBackup(serving.at)
  await network.reporter.refresh()
  if (!network.record.shared && !network.reporter.knowsOfSigner) network.update(serving.record)
}
