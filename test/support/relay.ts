import { randomBytes } from 'node:crypto'
import { startRelay } from '../../src/main/services/relay/relay.ts'
import { onFreePorts } from './dht.ts'

/** A relay on loopback. `restart` brings it back after `close`, at the same address. */
export const startTestRelay = (keys = []) =>
  onFreePorts(async (port) => {
    const refused = []
    const options = {
      host: '127.0.0.1',
      port,
      seed: randomBytes(32),
      keys,
      onRefusal: (key) => refused.push(key),
    }
    let running = await startRelay(options)
    const [key, via] = running.address.split('@')
    return {
      address: running.address,
      key,
      via,
      refused,
      list: (listed) => running.list((options.keys = listed)),
      close: () => running.close(),
      restart: async () => void (running = await startRelay(options)),
    }
  })
