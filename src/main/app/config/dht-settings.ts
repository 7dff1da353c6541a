import { parseRelay } from '../../../shared/dht-address.ts'
import type { DhtSettings } from '../../tunnel/entry.ts'
import type { Values } from './settings.ts'

export const dhtSettingsOf = (values: Values): DhtSettings => ({
  bootstrap: values['dht.bootstrap'],
  relay: parseRelay(values['dht.relay'] ?? '') ?? null,
  hasProxy: values.proxy !== null,
})
