import type { ReachCheck } from '../../../shared/api/reach.ts'
import { isDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import { timingOf } from '../../light/environment.ts'
import { providerUrl } from '../../light/providers/address.ts'
import { Gateway } from '../../light/providers/gateway.ts'
import { ProviderError } from '../../light/providers/provider-error.ts'
import { probeDht, probeRelay } from '../../tunnel/probe.ts'
import { dhtSettingsOf } from '../config/dht-settings.ts'
import type { App } from '../context.ts'
import type { DhtGateway } from './dht-gateway.ts'
import { type WantedReach, FITS, reachOf, widestReach } from './invites.ts'
import type { Network } from './network.ts'

type Finding = Omit<ReachCheck, 'reach'>

const STRICT_ROUTER =
  "This computer's router is a strict one, as on many mobile and shared connections. A member behind another such router cannot connect"

const failure = (message: string): Finding => ({ ok: false, message, warnings: [] })

function wordsOf(error: unknown): string {
  if (error instanceof SottoError && error.code !== 'cancelled') return error.message
  throw error
}

async function checkDht({ tunnels, config }: App, dht: DhtGateway, signal: AbortSignal): Promise<Finding> {
  const { relay } = dhtSettingsOf(config.values)
  await dht.service!.announced(signal)
  const [{ isRouterStrict }, relayProblem] = await Promise.all([
    probeDht(tunnels, relay?.via ?? null, dht.seed, signal),
    relay && probeRelay(tunnels, relay, dht.seed, signal).catch(wordsOf),
  ])
  const found = 'This computer can be found from anywhere, and answered a test call.'
  if (relay && !relayProblem) {
    return { ok: true, message: `${found} The relay carried one too.`, warnings: [] }
  }
  const strict = `${STRICT_ROUTER} ${relay ? 'until the relay works' : 'unless you name a relay in Settings'}.`
  return { ok: true, message: found, warnings: [relayProblem || [], isRouterStrict ? strict : []].flat() }
}

/** Greets the gateway at each address, as a member's light node would. */
async function checkUrls(
  app: App,
  { light }: Network,
  urls: string[],
  signal: AbortSignal,
): Promise<Finding> {
  const env = app.networks.environment()
  const greet = async (url: string) => {
    const proxy = reachOf(url) === 'anywhere' ? env.proxy : undefined
    const gateway = new Gateway(providerUrl(url), { proxy, timeout: timingOf(env).timeout })
    try {
      await unlessAborted(gateway.greet(light), signal)
      return []
    } catch (error) {
      if (error instanceof ProviderError) return [`${url} ${error.message}.`]
      throw error
    } finally {
      gateway.close()
    }
  }
  const problems = await Promise.all(urls.map(greet))
  const answered = urls.filter((_, index) => problems[index]!.length === 0)
  if (answered.length === 0) return failure(problems.flat().join(' '))
  const message = `This computer answers at ${answered.join(' and ')}. The test came from this computer, so a firewall may still keep others out.`
  return { ok: true, message, warnings: problems.flat() }
}

/** Tries the addresses of this computer that an invite for `asked` names; by default, those that reach furthest. */
export async function checkReach(
  app: App,
  network: Network,
  signal: AbortSignal,
  asked?: WantedReach,
): Promise<ReachCheck> {
  const { running, problem, sharedAt, dhtAddress, dhtProblem } = network.nodeStatus()
  const own = [dhtAddress ?? [], sharedAt].flat().filter(asked ? FITS[asked] : Boolean)
  const reach = widestReach(own)
  if (own.some(isDhtAddress)) {
    const finding = await checkDht(app, network.node!.dht, signal).catch((error) => failure(wordsOf(error)))
    return { reach, ...finding }
  }
  if (!running)
    return { reach, ...failure(problem ?? 'This computer runs no full node, so it serves nobody.') }
  if (own.length === 0) {
    return {
      reach,
      ...failure(dhtProblem ?? `The network is not shared ${asked ? 'that way' : 'beyond this computer'}.`),
    }
  }
  return { reach, ...(await checkUrls(app, network, own, signal)) }
}
