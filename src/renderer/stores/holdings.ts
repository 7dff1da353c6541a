import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import type { AssetLabel } from '../../shared/api/fields.ts'
import { tickerOf as shownTicker } from '../../shared/ticker.ts'
import { call, onEvent } from '../api.ts'
import { useQuery } from '../composables/query.ts'
import { useSession } from './session.ts'

/** What the wallet on screen holds. */
export const useHoldings = defineStore('holdings', () => {
  const session = useSession()
  /** Rises whenever anything in the wallet changes; views reload on it. */
  const revision = ref(0)
  const changed = () => void revision.value++

  const query = useQuery(
    async () => {
      if (!session.isOpen || !session.network) return null
      const [balance, accounts, scan] = await Promise.all([
        call('balance.get', session.inWallet),
        call('account.list', session.inWallet),
        call('wallet.status', session.inWallet),
      ])
      return { balance, accounts: accounts.data, scan }
    },
    { subject: () => session.subject, refresh: revision },
  )

  for (const name of ['balance', 'transaction', 'dropped', 'reward', 'scan'] as const) {
    onEvent(name, ({ wallet, network }) => {
      if (wallet === session.wallet?.name && network === session.network?.id) changed()
    })
  }
  watch(() => session.connection, changed)

  const balance = computed(() => query.data?.balance)
  const scan = computed(() => query.data?.scan)
  const accounts = computed(() => query.data?.accounts ?? [])
  const tokens = computed(() => balance.value?.tokens ?? [])

  const tokenOf = (id: string) => tokens.value.find(({ asset }) => asset.id === id)
  const assetOf = (id: string | undefined) => tokenOf(id ?? '')?.asset ?? session.coin
  const accountName = (id: string) => accounts.value.find((account) => account.id === id)?.name ?? id

  /** A screen may hold a label from before its ticker was copied. The balance's is always fresh. */
  const tickerOf = (asset: AssetLabel) => shownTicker(tokenOf(asset.id)?.asset ?? asset)

  return {
    query,
    revision,
    changed,
    balance,
    scan,
    accounts,
    tokens,
    tokenOf,
    assetOf,
    accountName,
    tickerOf,
  }
})
