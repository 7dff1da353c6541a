import { z } from 'zod'
import { Done, Id, list } from './fields.ts'
import { read, write } from './method.ts'
import { NetworkSummary, NodeStatus, Provider, SyncStatus } from './networks.ts'
import { WalletSummary } from './wallets.ts'

const Value = z.union(
  [z.string().max(1000), z.number(), z.boolean(), z.array(z.string().max(500)).max(32), z.null()],
  'must be text of at most 1,000 characters, a number, true or false, or a list of at most 32',
)

export const Setting = z.object({
  key: z.string().describe('Such as "log.level"'),
  value: Value,
  source: z
    .enum(['flag', 'environment', 'file', 'default'])
    .describe('The first two cannot be changed from inside the app'),
  type: z.enum(['text', 'number', 'switch', 'list', 'choice']),
  choices: z.array(z.string()),
  description: z.string(),
  live: z.boolean().describe('A change takes effect without a restart'),
})
export type Setting = z.output<typeof Setting>

export const appMethods = {
  'app.info': read(
    'Describes this app.',
    {},
    z.object({ version: z.string(), home: z.string(), configFile: z.string() }),
  ),
  'app.status': read(
    'Sums up this home: its wallets, and how each network and its node stand.',
    {},
    z.object({
      home: z.string(),
      wallets: z.array(WalletSummary),
      networks: z.array(
        NetworkSummary.extend({ sync: SyncStatus, providers: z.array(Provider), node: NodeStatus }),
      ),
      unopened: z
        .array(z.object({ id: z.string(), problem: z.string() }))
        .describe('Networks whose files could not be opened'),
    }),
  ),
  'app.selfTest': read(
    'Checks the kernel, addons, workers and database on this runtime.',
    {},
    z.object({
      ok: z.boolean(),
      runtime: z.string(),
      checks: z.array(z.object({ name: z.string(), ok: z.boolean(), detail: z.string() })),
    }),
  ),
  'config.show': read('Lists the settings, and where each value came from.', {}, list(Setting)),
  'config.set': write(
    'Writes a setting to the configuration file. Null restores the default.',
    { key: Id.describe('A setting, such as "log.level"'), value: Value.describe('Its new value') },
    list(Setting),
  ),
  'task.cancel': write('Cancels the call that was given this task name.', { task: Id }, Done),
}
