import type { Command } from 'commander'
import type { Result } from '../../../shared/api/table.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { RunningApp } from '../../app/app.ts'
import { action } from './invocation.ts'
import { reportProblems } from './node-problems.ts'
import { serve, stopSignal, whenAborted } from './serving.ts'

/** The invite, as soon as there is a verified header to put in it. */
export function inviteWhenReady(running: RunningApp, network: string | undefined, stop: AbortSignal) {
  const invite = Promise.withResolvers<Result<'network.invite'> | undefined>()
  const attempt = () => running.api('network.invite', { network }).then(invite.resolve, () => {})
  const stopListening = running.events.listen(({ name }) => name === 'sync' && void attempt())
  void running.api('network.sync', { network }).then(attempt, attempt)
  return Promise.race([invite.promise, whenAborted(stop)]).finally(stopListening)
}

export function addNodeRun(node: Command): void {
  node
    .command('run')
    .description("Runs this home's networks until it is stopped, and prints an invite.")
    .option(
      '--port <port>',
      "The gateway's port; on a light node this also starts a full node (default: a free one, then remembered)",
    )
    .option(
      '--host <address>',
      'The address that the gateway listens on (default: loopback, until it is shared)',
    )
    .option('--full', 'Becomes a full node, which can serve others')
    .option('--anywhere', "Shares it from now on through the DHT, whose nodes see this computer's IP address")
    .option('--network <network>', "A network's id or name; the current one by default")
    .option('--wallet <names...>', 'Opens these wallets, locked, so that they sync and the API can read them')
    .option('--password-file <path>', 'A file that holds their password; or use SOTTO_PASSWORD')
    .action(
      action((invocation, command) => {
        const { port, host, full, anywhere, network } = invocation.options
        // Only with the API on, which these can ask for, is there anything to do in a new home.
        const { rpcPort = process.env.SOTTO_RPC_PORT } = invocation.options
        if (!rpcPort && !invocation.appOptions().configFile) invocation.requireHome()
        const stop = stopSignal()
        const options = { ...invocation.appOptions({ 'node.port': port, 'node.host': host }), network }
        return serve(options, async ({ running, apiUrl }) => {
          const { api } = running
          for (const wallet of command.opts().wallet ?? []) {
            await api('wallet.open', { wallet, password: await invocation.secrets.required('password') })
          }
          const hasNetwork = (await api('network.list', {})).data.length > 0
          // With the API on, a program may found or join the first network through it.
          if (hasNetwork || !apiUrl) {
            if (full || anywhere || port !== undefined) await api('node.setFull', { enabled: true, network })
            if (anywhere) await api('node.share', { enabled: true, anywhere: true, network })
            const status = await api('node.status', { network })
            if (status.problem && !status.running) throw new SottoError('node_failed', status.problem)
          }
          await reportProblems(invocation, api, stop)
          const invite = hasNetwork ? await inviteWhenReady(running, network, stop) : undefined
          if (stop.aborted) return
          const gateway = hasNetwork ? (await api('node.status', { network })).url : null
          const facts = {
            gateway,
            api: apiUrl ?? null,
            reach: invite?.reach ?? null,
            warning: invite?.warnings.join(' ') || null,
            code: invite?.code ?? null,
            invite: invite?.link ?? null,
          }
          invocation.print(facts, () => lines(facts))
          await whenAborted(stop)
        })
      }),
    )
}

export const lines = (facts: Record<string, string | null>) =>
  Object.entries(facts)
    .flatMap(([name, value]) => (value === null ? [] : [`${name}: ${value}`]))
    .join('\n')
