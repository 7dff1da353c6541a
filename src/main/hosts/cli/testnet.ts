import { join } from 'node:path'
import type { Command } from 'commander'
import { SottoError } from '../../../shared/errors.ts'
import type { AppOptions, RunningApp } from '../../app/app.ts'
import { action } from './invocation.ts'
import { inviteWhenReady, lines } from './node-run.ts'
import { serve, stopSignal, whenAborted } from './serving.ts'

const MAX_VALIDATORS = 10
const NAME = 'Testnet'
const WALLET = 'validator'
const SUPPLY = '1000000'

/** The founding ceremony, through the same methods that separate computers use. */
async function holdCeremony(apps: RunningApp[], password: string): Promise<void> {
  const { path, advice } = await apps[0]!.api('cometbft.find', {})
  if (!path) throw new SottoError('cometbft_missing', advice!)
  const signer = { name: NAME, wallet: WALLET, password }
  const requests = []
  for (const [i, { api }] of apps.entries()) {
    const isNew = (await api('wallet.list', {})).data.length === 0
    await (isNew
      ? api('wallet.create', { name: WALLET, password })
      : api('wallet.open', { wallet: WALLET, password }))
    const validator = { validatorName: `Validator ${i + 1}`, peerAddress: '127.0.0.1:0' }
    requests.push((await api('ceremony.request', { ...signer, ...validator })).file.base64)
  }
  const { file } = await apps[0]!.api('ceremony.assemble', { ...signer, requests, supply: SUPPLY })
  await Promise.all(apps.map(({ api }) => api('ceremony.start', { file: file.base64 })))
}

function serveAll<T>(homes: AppOptions[], use: (apps: RunningApp[]) => Promise<T>): Promise<T> {
  const [first, ...rest] = homes
  if (!first) return use([])
  return serve(first, ({ running }) => serveAll(rest, (others) => use([running, ...others])))
}

export function addTestnet(network: Command): void {
  network
    .command('testnet')
    .description('Founds and runs a CometBFT network on loopback. Its homes are under testnet/ in this one.')
    .option('--validators <count>', `How many validators to run, from 1 to ${MAX_VALIDATORS}`, '4')
    .option('--password-file <path>', "A file that holds the new wallets' password; or use SOTTO_PASSWORD")
    .action(
      action((invocation) => {
        const count = Number(invocation.options.validators)
        if (!Number.isInteger(count) || count < 1 || count > MAX_VALIDATORS) {
          throw new SottoError('usage', `--validators is a whole number from 1 to ${MAX_VALIDATORS}.`)
        }
        const stop = stopSignal()
        const options = invocation.appOptions()
        const homes = Array.from({ length: count }, (_, i) => ({
          ...options,
          home: join(options.home, 'testnet', `${i + 1}`),
        }))
        return serveAll(homes, async (apps) => {
          const first = apps[0]!
          if ((await first.api('network.list', {})).data.length === 0) {
            await holdCeremony(apps, await invocation.secrets.required('password', true))
          }
          const invite = await inviteWhenReady(first, undefined, stop)
          if (!invite) return
          const paths = apps.map(({ home }) => home.path)
          const funds = `the wallet "${WALLET}" of --home ${paths[0]}`
          invocation.print({ homes: paths, wallet: WALLET, invite: invite.link }, () =>
            lines({ funds, invite: invite.link }),
          )
          await whenAborted(stop)
        })
      }),
    )
}
