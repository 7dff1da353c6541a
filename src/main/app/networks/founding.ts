import type { z } from 'zod'
import { parsePercent, parsePositiveAmount } from '../../../shared/amount.ts'
import type { networkMethods } from '../../../shared/api/networks.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { Founding } from '../../ledger/genesis/founding.ts'
import { chainIdOf, encodeGenesis, type Genesis } from '../../ledger/genesis/genesis.ts'
import { makeFounderRequest } from '../../ledger/genesis/request.ts'
import { checkDecimals } from '../../ledger/parameters.ts'
import type { App } from '../context.ts'
import type { Network } from './network.ts'
import { newKeys } from './record.ts'

const FOUNDER = { name: 'Founder', commission: 500, peerAddress: '' }

export type FoundingParams = z.output<(typeof networkMethods)['network.found']['params']>

/** The form's field for each parameter whose name differs. */
const FIELDS: Record<string, string> = {
  issuanceRate: 'issuance',
  epochPeriod: 'epochSeconds',
  unbondingPeriod: 'unbondingSeconds',
  trustingPeriod: 'trustingSeconds',
  heartbeatPeriod: 'heartbeatSeconds',
  downtimeWindow: 'downtimeBlocks',
}

function termsOf(params: FoundingParams): Pick<Founding, 'parameters' | 'supply'> {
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

/** A checked genesis whose whole supply goes to the wallet. */
export async function makeGenesis(
  app: App,
  params: FoundingParams,
  { signal, ...validators }: Pick<Founding, 'engine' | 'requests'> & { signal: AbortSignal },
): Promise<Genesis> {
  const founding = { ...termsOf(params), ...validators, time: app.now() }
  const { viewKey } = app.wallets.get(params.wallet).keys.get()
  return app.workers.run('foundGenesis', { founding, viewKey }, { signal }).catch((error: unknown) => {
    const field = error instanceof SottoError && FIELDS[error.field ?? '']
    throw field ? new SottoError(error.code, error.message, { field }) : error
  })
}

/** Founds a network that this computer's embedded engine signs, and waits for its first verified block. */
export async function foundNetwork(
  app: App,
  params: FoundingParams,
  options: { signal: AbortSignal; demo: boolean },
): Promise<Network> {
  const { signal, demo } = options
  const keys = newKeys(app.random)
  const owner = await app.wallets.get(params.wallet).rootKeys(params)
  const request = makeFounderRequest(
    { ...FOUNDER, network: params.name, keys: owner, consensusSecret: keys.consensus },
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
