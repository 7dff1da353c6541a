import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { call } from '../api.ts'
import { every } from '../composables/now.ts'
import { useQuery } from '../composables/query.ts'
import { useSession } from './session.ts'

/** How this computer stands as a signer of each network, since a hold matters whichever one is on screen. */
export const useSigners = defineStore('signers', () => {
  const session = useSession()
  const tick = every(2)
  /** The id of the network whose recovery dialog is open. */
  const recovering = ref<string>()

  const nodes = useQuery(
    () =>
      Promise.all(
        session.networks
          .filter(({ fullNode }) => fullNode)
          .map(async (network) => ({ network, ...(await call('node.status', { network: network.id })) })),
      ),
    { refresh: () => [session.networks, tick()] },
  )
  const founding = useQuery(
    async () =>
      session.isOpen && session.network ? call('network.canRecover', session.inWallet) : undefined,
    { subject: () => session.subject, refresh: () => [session.networks, tick()] },
  )

  /** Standing by needs no banner once another computer has taken over. */
  const isRelieved = (id: string) => id === session.network?.id && founding.data?.isSignedElsewhere
  const troubled = computed(() =>
    (nodes.data ?? []).filter(({ network, hold, clockWarning }) =>
      hold?.reason === 'standby' ? !isRelieved(network.id) : hold || clockWarning,
    ),
  )
  const nodeOf = (id: string | undefined) => nodes.data?.find(({ network }) => network.id === id)
  const reload = () => session.lists.reload().then(() => Promise.all([nodes.reload(), founding.reload()]))
  return { recovering, founding, troubled, nodeOf, reload }
})
