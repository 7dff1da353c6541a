import { defineStore } from 'pinia'
import { computed } from 'vue'
import { hasCode } from '../../shared/errors.ts'
import { call } from '../api.ts'
import { every } from '../composables/now.ts'
import { useQuery } from '../composables/query.ts'
import { useSession } from './session.ts'

/** The health of the network in view. Its data is null unless this computer signs for it. */
export const useHealth = defineStore('health', () => {
  const session = useSession()
  const query = useQuery(
    async () => {
      const { network } = session
      if (!network?.fullNode || network.demo) return null
      return call('network.health', { network: network.id }).catch((error: unknown) =>
        hasCode(error, 'not_a_signer') ? null : Promise.reject(error),
      )
    },
    { subject: () => session.network?.id, refresh: () => [every(60)(), session.network?.founder].join() },
  )
  /** What would make a dead disk a loss for good. */
  const danger = computed(() =>
    query.data?.data.find(
      ({ check, state }) => state === 'bad' && (check === 'backup' || check === 'copies'),
    ),
  )
  return { query, danger }
})
