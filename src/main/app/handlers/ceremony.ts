import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { formatAmount, parsePercent } from '../../../shared/amount.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import type { cometMethods } from '../../../shared/api/networks.ts'
import { SottoError } from '../../../shared/errors.ts'
import { hostAndPort } from '../../../shared/host.ts'
import { decodeTextFile } from '../../../shared/text-file.ts'
import { hexOf } from '../../ledger/fields.ts'
import { genesisFile, requestFile } from '../../ledger/genesis/files.ts'
import { chainIdOf, encodeGenesis, genesisHash } from '../../ledger/genesis/genesis.ts'
import { makeFounderRequest, type FounderRequest } from '../../ledger/genesis/request.ts'
import { type NodeKeys, peerIdOf } from '../../node/comet/comet-home.ts'
import { tunnelPeerOf } from '../../node/comet/peer-tunnels.ts'
import { isLoopback, parsePeer } from '../../node/comet/peers.ts'
import { findCometBft } from '../../node/comet/program.ts'
import { choosePort } from '../../io/ports.ts'
import { dhtSettingsOf } from '../config/dht-settings.ts'
import type { App } from '../context.ts'
import { makeGenesis } from '../networks/founding.ts'
import { readKeys, writeKeys } from '../networks/record.ts'
import { newSignerKeys } from '../networks/signer-keys.ts'
import { bytesOfFile, savedFile } from './files.ts'

const textOf = (base64: string) => decodeTextFile(bytesOfFile(base64)).text

export async function requireCometBft({ config }: App): Promise<void> {
  const { path, advice } = await findCometBft(config.values['cometbft.path'])
  if (!path) throw new SottoError('cometbft_missing', advice!)
}

async function peerAddressOf(app: App, keys: NodeKeys, typed: string): Promise<string> {
  if (typed === 'anywhere') {
    app.tunnels.assertAllowed()
    return tunnelPeerOf(keys, dhtSettingsOf(app.config.values).relay?.via ?? null)
  }
  const peer = parsePeer(`${peerIdOf(keys)}@${typed}`)
  if (peer) return `${peer.id}@${hostAndPort(peer.host, peer.port || (await choosePort()))}`
  const message = 'Write the address as host:port, such as node.example.org:26656, or write "anywhere".'
  throw new SottoError('invalid_peer_address', message, { field: 'peerAddress' })
}

export const ceremonyHandlers = (app: App): Handlers<typeof cometMethods> => {
  // A request's keys wait here, since its network has no id until the genesis is assembled.
  const folder = join(app.home.path, 'requests')
  const keysPath = ({ consensusKey }: FounderRequest) => join(folder, `${hexOf(consensusKey)}.json`)

  async function readGenesis(file: string) {
    const genesis = genesisFile.parse(textOf(file))
    await app.workers.run('checkGenesis', genesis)
    return genesis
  }

  return {
    'cometbft.find': () => findCometBft(app.config.values['cometbft.path']),

    async 'ceremony.request'(params) {
      const owner = await app.wallets.get(params.wallet).rootKeys(params)
      const { keys, salt } = newSignerKeys(owner, app.random)
      const applicant = {
        network: params.name,
        name: params.validatorName,
        commission: parsePercent(params.commission, 'commission'),
        peerAddress: await peerAddressOf(app, keys, params.peerAddress.trim().toLowerCase()),
        keys: owner,
        consensusSecret: keys.consensus,
        salt,
      }
      const request = makeFounderRequest(applicant, app.random)
      mkdirSync(folder, { recursive: true, mode: 0o700 })
      writeKeys(keysPath(request), keys)
      return savedFile(`request-${peerIdOf(keys).slice(0, 8)}.json`, requestFile.format(request))
    },

    async 'ceremony.assemble'(params, { signal }) {
      const requests = params.requests.map((file) => requestFile.parse(textOf(file)))
      const genesis = await makeGenesis(app, params, { engine: 'cometbft', requests, signal })
      return {
        ...savedFile('genesis.json', genesisFile.format(genesis)),
        fingerprint: hexOf(genesisHash(genesis)),
      }
    },

    async 'ceremony.inspect'({ file }) {
      const genesis = await readGenesis(file)
      const { parameters, supply, validators } = genesis.charter
      return {
        name: parameters.name,
        fingerprint: hexOf(genesisHash(genesis)),
        supply: formatAmount(supply, parameters.decimals),
        validators: validators.map(({ request, stake }) => ({
          name: request.name,
          stake: formatAmount(stake, parameters.decimals),
          own: readKeys(keysPath(request)) !== undefined,
        })),
      }
    },

    async 'ceremony.start'({ file }) {
      const genesis = await readGenesis(file)
      const own = genesis.charter.validators.find(({ request }) => readKeys(keysPath(request)))?.request
      if (!own) {
        const message =
          'This genesis holds no request that this computer made. Join with an invite once the network runs.'
        throw new SottoError('not_a_founder', message, { field: 'file' })
      }
      await requireCometBft(app)
      const peer = parsePeer(own.peerAddress)
      const network = await app.networks.add({
        id: chainIdOf(genesis.charter),
        source: { genesis: encodeGenesis(genesis) },
        keys: readKeys(keysPath(own)),
        record: {
          fullNode: true,
          ...(peer && { cometPort: peer.port, cometIsPublic: !isLoopback(peer.host) }),
        },
      })
      return app.networks.summaryOf(network)
    },
  }
}
