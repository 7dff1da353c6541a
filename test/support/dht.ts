import { randomInt } from 'node:crypto'
import { startBootstrapNodes } from '../../src/main/services/relay/bootstrap-nodes.ts'
import { Tunnels } from '../../src/main/tunnel/tunnels.ts'
import { silentLog } from './scratch.ts'

/** Tries `start(port)` on random ports until their UDP ports are free. */
export async function onFreePorts(start) {
  for (;;) {
    try {
      return await start(randomInt(10_240, 32_000))
    } catch (error) {
      if (error.code !== 'port_unavailable') throw error
    }
  }
}

/** A DHT on loopback. `flags` is for an app in this process, `env` for a child, and `tunnels()` for neither. */
export const startDht = () =>
  onFreePorts(async (port) => {
    const nodes = await startBootstrapNodes({ host: '127.0.0.1', port })
    const bootstrap = [`127.0.0.1:${port}`]
    const made = []
    return {
      bootstrap,
      flags: { 'dht.bootstrap': bootstrap },
      env: { SOTTO_DHT_BOOTSTRAP: bootstrap.join() },
      /** `settings` may be changed later, before `reconfigure()`. */
      tunnels(settings = {}) {
        made.push(new Tunnels(silentLog, () => ({ bootstrap, relay: null, hasProxy: false, ...settings })))
        return made.at(-1)
      },
      async close() {
        await Promise.all(made.map((tunnels) => tunnels.close()))
        await Promise.all(nodes.map((node) => node.destroy()))
      },
    }
  })
