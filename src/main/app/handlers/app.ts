import { mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import type { appMethods } from '../../../shared/api/app.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { toErrorData } from '../../../shared/errors.ts'
import { VERSION } from '../../../shared/version.ts'
import { loadDht } from '../../tunnel/dht-node.ts'
import type { App } from '../context.ts'
import { selfTest } from '../workers/self-test.ts'

type Check = () => Promise<{ ok: boolean; detail: string }>

/** Writes a row, and reads it back through a new connection. */
function checkDatabase(home: string) {
  const folder = mkdtempSync(join(home, 'self-test-'))
  const path = join(folder, 'test.db')
  try {
    new Database(path).exec('CREATE TABLE test (version); INSERT INTO test VALUES (sqlite_version())').close()
    const database = new Database(path, { readonly: true })
    const version = database.prepare<[], string>('SELECT version FROM test').pluck().get()
    database.close()
    return { ok: version !== undefined, detail: `SQLite ${version}` }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

async function runSelfTest({ workers, home }: App) {
  const tests: Record<string, Check> = {
    kernel: async () => ({ ok: selfTest().kernel.ok, detail: selfTest().kernel.backend }),
    sodium: async () => ({ ok: selfTest().sodium.ok, detail: selfTest().sodium.backend }),
    async workers() {
      const { threadId, kernel, sodium } = await workers.run('selfTest', undefined)
      return {
        ok: threadId > 0 && kernel.ok && sodium.ok,
        detail: `${workers.size} threads, ${kernel.backend} kernel`,
      }
    },
    dht: () => loadDht().then(() => ({ ok: true, detail: 'udx-native' })),
    database: async () => checkDatabase(home.path),
  }
  const checks = []
  for (const [name, check] of Object.entries(tests)) {
    checks.push({
      name,
      ...(await check().catch((error) => ({ ok: false, detail: toErrorData(error).message }))),
    })
  }
  const { electron, node } = process.versions
  return {
    ok: checks.every(({ ok }) => ok),
    runtime: electron ? `Electron ${electron}` : `Node ${node}`,
    checks,
  }
}

export const appHandlers = (app: App): Omit<Handlers<typeof appMethods>, 'task.cancel'> => ({
  'app.info': () => ({ version: VERSION, home: app.home.path, configFile: app.config.path }),
  'app.status': () => ({
    home: app.home.path,
    wallets: app.wallets.list(),
    networks: app.networks.all().map((network) => ({
      ...app.networks.summaryOf(network),
      sync: network.light.status(),
      providers: network.light.providers.list(),
      node: network.nodeStatus(),
    })),
    unopened: app.networks.unopened(),
  }),
  'app.selfTest': () => runSelfTest(app),
  'config.show': () => ({ data: app.config.describe() }),
  'config.set'({ key, value }) {
    app.config.set(key, value)
    return { data: app.config.describe() }
  },
})
