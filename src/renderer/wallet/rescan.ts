import { call } from '../api.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import { useToasts } from '../stores/toasts.ts'

export function useRescan() {
  const session = useSession()
  const holdings = useHoldings()
  const toasts = useToasts()
  return async (since?: string) => {
    await call('wallet.rescan', { ...session.inWallet, since })
    holdings.changed()
    toasts.done('Scanning again')
  }
}
