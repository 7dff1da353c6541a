import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { Home } from '../../src/main/app/home.ts'
import { reachRunningApp } from '../../src/main/hosts/cli/connection.ts'
import { parsePeer } from '../../src/main/node/comet/peers.ts'
import { choosePort } from '../../src/main/io/ports.ts'
import { LAUNCHER } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'
import { until } from '../support/until.ts'
import { enginesOf, foundCluster, socketsOf, startCluster } from './cluster.ts'

const TERMS = { heartbeatSeconds: 1 }
const stopAll = (validators) => Promise.all(validators.map((validator) => validator.stop()))

/** A name for a program that runs under `command`. It sees no other hosts file, and asks no name server. */
function movableName(name) {
  const [hosts, sources] = ['hosts', 'nsswitch.conf'].map((file) => join(scratchFolder(), file))
  writeFileSync(sources, 'hosts: files\n')
  const mount = `mount --bind ${hosts} /etc/hosts && mount --bind ${sources} /etc/nsswitch.conf`
  return {
    command: ['unshare', '--map-root-user', '--mount', 'sh', '-c', `${mount} && exec "$@"`, 'sh'],
    pointTo: (address) => writeFileSync(hosts, address ? `${address} ${name}\n` : '\n'),
  }
}

/** A node prints its API's address only once there are blocks, so this asks as the command line does. */
async function askEarly({ home }, method) {
  const connection = await until(() => reachRunningApp(new Home(home)), 'the node to start')
  return connection.api(method, {}).finally(connection.close)
}

it('validators find each other when a name comes back, and when it moves', async () => {
  const { validators } = await foundCluster(2, TERMS)
  const [caller, mill] = validators
  onTestFinished(() => stopAll(validators))
  // Neither listens at the port of its request, so the only way between them is the caller's name for the mill.
  const [ownPort, port] = [await choosePort(), await choosePort()]
  const startMill = (host) => mill.start({ env: { SOTTO_NODE_HOST: host, SOTTO_COMETBFT_PORT: `${port}` } })
  const starts = [startMill('127.0.0.2')]
  const { id } = parsePeer(await until(async () => (await askEarly(mill, 'node.status')).peerAddress))
  const name = movableName('mill.test')
  name.pointTo(null)
  starts[1] = caller.start({
    command: [...name.command, process.execPath, LAUNCHER],
    env: { SOTTO_COMETBFT_PEERS: `${id}@mill.test:${port}`, SOTTO_COMETBFT_PORT: `${ownPort}` },
  })
  const log = async () => (await askEarly(caller, 'node.log')).lines.join('\n')
  await until(async () => /Error in peer's address/.test(await log()), 'CometBFT to give the name up')
  const [engine] = enginesOf(caller.home)

  name.pointTo('127.0.0.2')
  await Promise.all(starts)
  await Promise.all(validators.map((validator) => validator.block(3)))

  await mill.stop('SIGKILL')
  await startMill('127.0.0.3')
  const height = await caller.height()
  name.pointTo('127.0.0.3')
  const blocks = await Promise.all(validators.map((validator) => validator.block(height + 3)))
  expect(blocks[0]).toEqual(blocks[1])

  // It took no restart, and no route of CometBFT's that a stranger could use.
  expect(enginesOf(caller.home)).toEqual([engine])
  const listening = socketsOf(engine).filter(({ remote }) => remote === '00000000:0000')
  const rpcPort = listening
    .map(({ local }) => parseInt(local.split(':')[1], 16))
    .find((one) => one !== ownPort)
  const routes = await (await fetch(`http://127.0.0.1:${rpcPort}/`)).text()
  expect([routes.includes('net_info'), routes.includes('dial_peers')]).toEqual([true, false])
})

it('founders whose requests name [::1] meet there', async () => {
  const { validators } = await startCluster(2, TERMS, '[::1]:0')
  onTestFinished(() => stopAll(validators))
  expect((await validators[0].block(2)).height).toBe(2)
})
