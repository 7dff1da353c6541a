// Networks as release 0.1.0 founded them, but with a delay of parameter changes that a test can wait for.
import { FOUNDER } from '../../src/main/app/networks/founding.ts'
import { newSignerKeys } from '../../src/main/app/networks/signer-keys.ts'
import { genesisFile, requestFile } from '../../src/main/ledger/genesis/files.ts'
import { foundGenesis } from '../../src/main/ledger/genesis/founding.ts'
import { chainIdOf, encodeGenesis } from '../../src/main/ledger/genesis/genesis.ts'
import { makeFounderRequest } from '../../src/main/ledger/genesis/request.ts'
import { withWallet } from '../support/app.ts'
import { COIN } from '../support/chain.ts'
import { until } from '../support/until.ts'

const name = 'Old Co-op'
const parameters = { name, heartbeatPeriod: 2000, epochPeriod: 2000, parameterDelay: 1000 }

/** The whole supply goes to `operator`. */
function genesisOf({ app, wallet }, engine, requests) {
  const founding = { rules: 1, parameters, supply: 1_000_000n * COIN, engine, time: Date.now(), requests }
  return foundGenesis(founding, app.wallets.get(wallet).keys.get().viewKey, app.random)
}

async function synced(operator) {
  await operator.call('network.sync', {})
  await operator.ask('wallet.sync')
  return { ...operator, address: (await operator.ask('address.get')).address }
}

/** Gives its one operator, whose app runs in this process. */
export async function foundEmbedded() {
  const operator = await withWallet('operator')
  const { app, wallet } = operator
  const owner = await app.wallets.get(wallet).rootKeys({})
  const { keys, salt } = newSignerKeys(owner, app.random)
  const applicant = { ...FOUNDER, network: name, keys: owner, consensusSecret: keys.consensus, salt }
  const genesis = genesisOf(operator, 'embedded', [makeFounderRequest(applicant, app.random)])
  const source = { genesis: encodeGenesis(genesis) }
  await app.networks.add({ id: chainIdOf(genesis.charter), source, keys, record: { fullNode: true } })
  return [await synced(operator)]
}

/** Gives two operators, each an app in this process with a CometBFT under it. An upgrade needs both their votes. */
export async function foundOnCometBft() {
  const operators = [await withWallet('operator'), await withWallet('operator')]
  const requests = []
  for (const [i, { ask }] of operators.entries()) {
    const { file } = await ask('ceremony.request', {
      name,
      validatorName: `V${i}`,
      peerAddress: '127.0.0.1:0',
    })
    requests.push(requestFile.parse(Buffer.from(file.base64, 'base64').toString()))
  }
  const genesis = genesisOf(operators[0], 'cometbft', requests)
  const file = Buffer.from(genesisFile.format(genesis)).toString('base64')
  for (const { call } of operators) await call('ceremony.start', { file })
  await Promise.all(
    operators.map(({ call }) => until(async () => (await call('network.status', {})).height > 0)),
  )
  return Promise.all(operators.map(synced))
}
