import type { Command } from 'commander'
import { isDhtNode } from '../../../shared/dht-address.ts'
import { SottoError, toErrorData } from '../../../shared/errors.ts'
import { startOwnRelay } from '../../app/own-relay.ts'
import { action } from './invocation.ts'
import { lines } from './node-run.ts'
import { stopSignal, whenAborted } from './serving.ts'

interface Flags {
  host: string
  port: string
  allow?: string[]
  allowFile?: string
  bootstrap?: string[]
}

export function addRelayRun(program: Command): void {
  program
    .command('relay')
    .description('Helps members behind strict routers to meet.')
    .command('run')
    .description('Runs bootstrap nodes and a blind relay until it is stopped, and prints its address.')
    .requiredOption('--host <address>', 'The public IPv4 address of this computer, or a name for it')
    .option('--port <port>', 'The UDP port to listen on, and the three after it', '49737')
    .option('--allow <keys...>', 'Gateways whose connections it carries, by the key in "sotto node status"')
    .option('--allow-file <path>', 'A file with one such key a line, which SIGHUP reads again')
    .option('--bootstrap <nodes...>', "Joins these nodes' DHT, each as host:port (default: a DHT of its own)")
    .action(
      action(async (invocation, command) => {
        const { host, port, allow = [], allowFile, bootstrap = [] } = command.opts<Flags>()
        if (!bootstrap.every(isDhtNode))
          throw new SottoError('usage', 'Give each bootstrap node as host:port.')
        const stop = stopSignal()
        const relay = await startOwnRelay({
          home: invocation.appOptions().home,
          host,
          port: /^\d+$/.test(port) ? Number(port) : 0,
          allow,
          allowFile,
          bootstrap,
          onRefusal: (key) => invocation.tell(`Refused to carry for ${key}, which is not listed.`),
        })
        const reload = () => {
          try {
            relay.reload()
            invocation.tell(`Listed keys: ${relay.keyCount()}.`)
          } catch (error) {
            invocation.tell(`The list is unchanged. ${toErrorData(error).message}`)
          }
        }
        process.on('SIGHUP', reload)
        if (relay.keyCount() === 0) {
          invocation.tell('Warning: no key is listed, so this is only a bootstrap node. See --allow.')
        }
        const facts = { relay: relay.address, bootstrap: relay.address.split('@')[1]! }
        invocation.print(facts, () => lines(facts))
        await whenAborted(stop)
        await relay.close()
      }),
    )
}
