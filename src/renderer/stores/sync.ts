import { defineStore } from 'pinia'
import { computed, shallowReactive, watch } from 'vue'
import type { SyncStatus } from '../../shared/api/networks.ts'
import { call, onEvent } from '../api.ts'
import { useSession } from './session.ts'

/** The sync state of every network, since an alarm matters whichever one is on screen. */
export const useSync = defineStore('sync', () => {
  const session = useSession()
  const statuses = shallowReactive(new Map<string, SyncStatus>())

  async function fetchStatus(network: string) {
    const before = statuses.get(network)
    const status = await call('network.status', { network }).catch(() => undefined)
    // An event that came meanwhile is at least as new as this answer.
    if (status && statuses.get(network) === before) statuses.set(network, status)
  }

  onEvent('sync', (status) => statuses.set(status.network, status))
  onEvent('block', ({ network }) => void fetchStatus(network))
  watch(
    () => session.networks,
    (networks) => networks.forEach(({ id }) => void fetchStatus(id)),
    { immediate: true },
  )

  const status = computed(() => statuses.get(session.network?.id ?? ''))
  const height = computed(() => status.value?.height)
  const alarms = computed(() =>
    session.networks.flatMap((network) => {
      const { alarm, state } = statuses.get(network.id) ?? {}
      return alarm ? [{ ...alarm, network, halted: state === 'halted' }] : []
    }),
  )
  return { status, height, alarms }
})
