// What the new signer's computer does before its operator accepts.
import { hexToBytes } from '@noble/hashes/utils.js'
import type { Call } from '../../../shared/api/method.ts'
import { SottoError } from '../../../shared/errors.ts'
import { positionKey } from '../../crypto/keys.ts'
import { validatorIdOf } from '../../ledger/consensus-key.ts'
import type { Validator } from '../../ledger/features/staking/records.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { forgetSigning } from '../../node/signer/signer-file.ts'
import { assertMovable } from '../../wallet/features/staking/signer-move.ts'
import type { Authority } from '../../wallet/keys/wallet.ts'
import type { App } from '../context.ts'
import { keepUp } from '../copies/own-copy.ts'
import type { Network } from '../networks/network.ts'
import { checkReach } from '../networks/reach-check.ts'
import { consensusKeyOf, newSignerKeys } from '../networks/signer-keys.ts'
import { readinessOf } from './readiness.ts'

/**
 * Runs a full node whose keys the wallet's phrase gives back, as a founder's does. A key that a validator has now
 * stays, and so does one that this wallet has prepared already.
 */
export async function prepare(
  app: App,
  params: Authority & { wallet: string; network?: string },
): Promise<void> {
  const network = app.networks.get(params.network)
  const { stakes, light } = await app.wallets.session(params).current()
  assertMovable(light)
  const owner = await app.wallets.get(params.wallet).rootKeys(params)
  const operatorOf = (salt: Uint8Array) => hexOf(positionKey(owner.viewKey, salt).key)
  const { keyOrigin } = network.record
  const id = validatorIdOf(consensusKeyOf(network.keys()))
  const isInUse =
    light.state().validators.some((each) => sameBytes(each.id, id)) || network.node?.signer.hasSigningKey
  const isSpent = stakes.validator(hexOf(id)) !== undefined || network.node?.isRegistered
  const isPrepared = !!keyOrigin && operatorOf(hexToBytes(keyOrigin.salt)) === keyOrigin.operator
  if (isInUse || (isPrepared && !isSpent)) {
    await network.setFullNode(true)
    return
  }
  const { keys, salt } = newSignerKeys(owner, app.random)
  await network.restartNode(() => {
    // In this order, a crash leaves no record that speaks of other keys than the folder's.
    network.update({ keyOrigin: null, addressLeftAt: null })
    network.copies.noteBackup(null)
    network.replaceKeys(keys)
    forgetSigning(network.folder)
    network.update({ keyOrigin: { salt: hexOf(salt), operator: operatorOf(salt) } })
  })
}

/** Throws unless this computer can sign as that validator, and marks its folder as the one that will. Gives warnings. */
export async function readyToAccept(
  app: App,
  network: Network,
  offered: Validator,
  call: Call,
): Promise<string[]> {
  const { node, light } = network
  if (!node || !sameBytes(node.consensusKey, offered.consensusKey)) {
    throw new SottoError(
      'wrong_computer',
      `This computer runs no full node with the key of "${offered.name}", so it could not sign. Accept on the computer on which that validator was registered, with "Run a full node" on.`,
    )
  }
  await keepUp(light, node, call)
  const refuse = (why: string) =>
    new SottoError('not_ready', `This computer cannot take the signing over yet. ${why}`)
  const checks = readinessOf(network, node).map(({ state, summary, advice }) => ({
    state,
    text: `${summary} ${advice ?? ''}`.trim(),
  }))
  const failed = checks.find(({ state }) => state === 'bad')
  if (failed) throw refuse(failed.text)
  const reach = await checkReach(app, network, call.signal)
  if (!reach.ok && reach.reach !== 'computer') throw refuse(reach.message)
  node.signer.prepare()
  return [...checks.flatMap(({ state, text }) => (state === 'warn' ? text : [])), ...reach.warnings]
}
