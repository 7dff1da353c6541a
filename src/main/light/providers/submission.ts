import type { ErrorData } from '../../../shared/errors.ts'
import { outage } from '../sync/outage.ts'
import { ProviderError, quoted } from './provider-error.ts'
import type { Providers } from './providers.ts'

/** Enough to get past one that censors, without showing the payment's origin to every provider. */
const MAX_SENDS = 3

/** Acceptance and refusal are both only a provider's word. The stream alone says what happened. */
export type Submission =
  { outcome: 'accepted' } | { outcome: 'refused'; error: ErrorData } | { outcome: 'unknown' }

/** Offers the transaction to one provider after another until one takes it. Throws only if nothing was sent. */
export async function submit(providers: Providers, transaction: Uint8Array): Promise<Submission> {
  const failures: Submission[] = []
  for (const peer of providers.usable()) {
    if (failures.length === MAX_SENDS) break
    let isSent = false
    try {
      const { code, codespace, log } = await providers.use(peer, (gateway) => {
        isSent = true
        return gateway.ask('broadcast_tx_sync', { tx: transaction })
      })
      if (code === 0) return { outcome: 'accepted' }
      const error = {
        code: /^[a-z][a-z_]{0,39}$/.test(codespace) ? codespace : 'refused',
        message: providers.isOwn(peer) ? log : `${peer.url} refused it, saying ${quoted(log)}`,
      }
      failures.push({ outcome: 'refused', error })
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error
      if (isSent) failures.push({ outcome: 'unknown' })
    }
  }
  if (failures.length === 0) throw outage(providers)
  return failures.find(({ outcome }) => outcome === 'unknown') ?? failures[0]!
}

/** Undefined unless a provider is connected and answers. */
export async function askFeeHint(providers: Providers): Promise<bigint | undefined> {
  const peer = providers.usable().find(({ state }) => state === 'connected')
  try {
    return peer && (await providers.use(peer, (gateway) => gateway.ask('fee_hint', {}))).rate
  } catch (error) {
    if (error instanceof ProviderError) return undefined
    throw error
  }
}
