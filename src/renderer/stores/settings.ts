import { defineStore } from 'pinia'
import type { Setting } from '../../shared/api/app.ts'
import { call, onEvent } from '../api.ts'
import { useQuery } from '../composables/query.ts'
import { useSession } from './session.ts'

export const useSettings = defineStore('settings', () => {
  const session = useSession()
  const query = useQuery(async () => (await call('config.show', {})).data, {
    refresh: () => session.connection,
  })
  onEvent('changed', ({ what }) => what === 'config' && void query.reload())

  const get = (key: string) => query.data?.find((setting) => setting.key === key)?.value

  async function set(key: string, value: Setting['value']) {
    await call('config.set', { key, value })
    await query.reload()
  }

  return { query, get, set }
})
