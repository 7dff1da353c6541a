import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import type { AssetLabel } from '../../shared/api/fields.ts'
import { call, onEvent } from '../api.ts'
import { useQuery } from '../composables/query.ts'

const LAST_WALLET = 'wallet'
const NO_ASSET: AssetLabel = { id: 'native', name: '', ticker: '', decimals: 0 }

/** Which wallet and network the window shows. */
export const useSession = defineStore('session', () => {
  const connected = ref(true)
  /** Counts reconnections, after which all that was known may be out of date. */
  const connection = ref(0)
  const lists = useQuery(
    async () => {
      const [wallets, networks] = await Promise.all([call('wallet.list', {}), call('network.list', {})])
      return { wallets: wallets.data, networks: networks.data }
    },
    { refresh: connection },
  )
  const chosen = ref(localStorage.getItem(LAST_WALLET))
  /** A locked wallet is hidden, unless its password was given in this window in order to view it. */
  const viewed = ref<string>()

  const wallets = computed(() => lists.data?.wallets ?? [])
  const networks = computed(() => lists.data?.networks ?? [])
  const wallet = computed(
    () =>
      wallets.value.find(({ name }) => name === chosen.value) ??
      wallets.value.find(({ state }) => state === 'unlocked') ??
      wallets.value[0],
  )
  const network = computed(() => networks.value.find(({ current }) => current) ?? networks.value[0])
  const isOpen = computed(
    () =>
      wallet.value?.state === 'unlocked' ||
      (wallet.value?.state === 'locked' && viewed.value === wallet.value.name),
  )

  const ofWallet = computed(() => ({ wallet: wallet.value?.name ?? '' }))
  const onNetwork = computed(() => ({ network: network.value?.id }))
  const inWallet = computed(() => ({ ...ofWallet.value, ...onNetwork.value }))
  /** Changes whenever what is on screen is about something else. */
  const subject = computed(() => JSON.stringify([isOpen.value && ofWallet.value, onNetwork.value]))
  const coin = computed(() => network.value?.asset ?? NO_ASSET)

  async function show(name: string, { whileLocked = false } = {}) {
    chosen.value = name
    viewed.value = whileLocked ? name : undefined
    await lists.reload()
  }

  /** Locks them all, since the lock screen offers each wallet that is still unlocked. */
  async function lock() {
    viewed.value = undefined
    const unlocked = wallets.value.filter(({ state }) => state === 'unlocked')
    await Promise.all(unlocked.map(({ name }) => call('wallet.lock', { wallet: name })))
    await lists.reload()
  }

  async function close() {
    await call('wallet.close', ofWallet.value)
    await lists.reload()
  }

  async function switchNetwork(id: string) {
    await call('network.use', { network: id })
    await lists.reload()
  }

  watch(chosen, (name) => name && localStorage.setItem(LAST_WALLET, name))
  onEvent('changed', ({ what }) => what !== 'config' && void lists.reload())
  onEvent('connection', ({ open }) => {
    if (open && !connected.value) connection.value++
    connected.value = open
  })

  return {
    lists,
    connected,
    connection,
    wallets,
    networks,
    wallet,
    network,
    isOpen,
    ofWallet,
    onNetwork,
    inWallet,
    subject,
    coin,
    show,
    lock,
    close,
    switchNetwork,
  }
})
