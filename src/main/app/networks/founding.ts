import type { z } from 'zod'
import { parsePercent, parsePositiveAmount } from '../../../shared/amount.ts'
import { founding, type networkMethods } from '../../../shared/api/networks.ts'
import { SottoError } from '../../../shared/errors.ts'
import { completeTerms, type Founding } from '../../ledger/genesis/founding.ts'
import { chainIdOf, encodeGenesis, type Genesis } from '../../ledger/genesis/genesis.ts'
import { makeFounderRequest } from '../../ledger/genesis/request.ts'
import { checkSupply } from '../../ledger/genesis/start.ts'
import { checkDecimals, checkParameters } from '../../ledger/parameters.ts'
import type { App } from '../context.ts'
import type { Network } from './network.ts'
import { newSignerKeys } from './signer-keys.ts'

export const FOUNDER = { name: 'Founder', commission: 500, peerAddress: '' }

export type FoundingParams = z.output<(typeof networkMethods)['network.found']['params']>
export type FoundingTerms = Pick<FoundingParams, 'name' | keyof typeof founding>

const A_PERIOD = 'must be from a second to ten years.'

/** For each parameter that the form names and measures otherwise than the ledger: its field, and its range. */
const FIELDS: Record<string, { field: string; range: string }> = {
  issuanceRate: { field: 'issuance', range: 'The issuance is a percentage, from 0 to 100.' },
  epochPeriod: { field: 'epochSeconds', range: `The epoch ${A_PERIOD}` },
  unbondingPeriod: { field: 'unbondingSeconds', range: `The unbonding period ${A_PERIOD}` },
  trustingPeriod: { field: 'trustingSeconds', range: `The trusting period ${A_PERIOD}` },
  heartbeatPeriod: { field: 'heartbeatSeconds', range: `The heartbeat ${A_PERIOD}` },
  downtimeWindow: {
    field: 'downtimeBlocks',
    range: 'The downtime window must be from 1 to 1,000,000 blocks.',
  },
}

function termsOf(params: FoundingTerms): Pick<Founding, 'parameters' | 'supply'> {
  const { name, ticker, decimals, issuance } = params
  checkDecimals(decimals)
  const amount = (field: 'supply' | 'minimumFeeRate' | 'minimumStake') =>
    params[field] === undefined ? undefined : parsePositiveAmount(params[field], decimals, { field })
  const period = (seconds: number | undefined) => seconds && seconds * 1000
  return {
    supply: amount('supply')!,
    parameters: {
      name,
      ticker: ticker?.toUpperCase(),
      decimals,
      issuanceRate: issuance === undefined ? undefined : parsePercent(issuance, 'issuance'),
      minimumFeeRate: amount('minimumFeeRate'),
      minimumStake: amount('minimumStake'),
      epochPeriod: period(params.epochSeconds),
      unbondingPeriod: period(params.unbondingSeconds),
      trustingPeriod: period(params.trustingSeconds),
      heartbeatPeriod: period(params.heartbeatSeconds),
      downtimeWindow: params.downtimeBlocks,
    },
  }
}

function refuseAsTyped(error: unknown): never {
  const typed = error instanceof SottoError && FIELDS[error.field ?? '']
  if (!typed) throw error
  const message = error.code === 'invalid_parameter' ? typed.range : error.message
  throw new SottoError(error.code, message, { field: typed.field })
}

/** What a genesis with `count` validators would hold, checked as founding checks it. */
export function settleTerms(params: FoundingTerms, count: number) {
  const terms = termsOf(params)
  try {
    const { parameters, stake } = completeTerms(terms, count)
    checkParameters(parameters)
    checkSupply(terms.supply, stake * BigInt(count))
    // The table fills in the decimals, so only another number shows a choice.
    const decimals = params.decimals === founding.decimals.def.defaultValue ? undefined : params.decimals
    const given = Object.entries({ ...terms.parameters, decimals })
    const chosen = given.flatMap(([key, value]) => (value === undefined ? [] : key))
    return { parameters, stake, supply: terms.supply, chosen }
  } catch (error) {
    return refuseAsTyped(error)
  }
}

/** A checked genesis whose whole supply goes to the wallet. */
export async function makeGenesis(
  app: App,
  params: FoundingParams,
  { signal, ...validators }: Pick<Founding, 'engine' | 'requests'> & { signal: AbortSignal },
): Promise<Genesis> {
  const terms = { ...termsOf(params), ...validators, time: app.now() }
  const { viewKey } = app.wallets.get(params.wallet).keys.get()
  return app.workers.run('foundGenesis', { founding: terms, viewKey }, { signal }).catch(refuseAsTyped)
}

/** Founds a network that this computer's embedded engine signs, and waits for its first verified block. */
export async function foundNetwork(
  app: App,
  params: FoundingParams,
  options: { signal: AbortSignal; demo: boolean },
): Promise<Network> {
  const { signal, demo } = options
  const owner = await app.wallets.get(params.wallet).rootKeys(params)
  const { keys, salt } = newSignerKeys(owner, app.random)
  const request = makeFounderRequest(
    { ...FOUNDER, network: params.name, keys: owner, consensusSecret: keys.consensus, salt },
    app.random,
  )
  const genesis = await makeGenesis(app, params, { engine: 'embedded', requests: [request], signal })
  const source = { genesis: encodeGenesis(genesis) }
  const network = await app.networks.add({
    id: chainIdOf(genesis.charter),
    source,
    keys,
    record: { fullNode: true, demo },
  })
  // The network exists now whatever this gives, and its status says why if it is not verified.
  await network.light.sync(signal).catch(() => {})
  return network
}
