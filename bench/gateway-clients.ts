// Real light nodes for bench/gateway.ts, in a process of their own.
import { join } from 'node:path'
import { checkInvite } from '../src/main/light/invites/join.ts'
import { lightJobs } from '../src/main/light/jobs.ts'
import { LightNode } from '../src/main/light/light-node.ts'
import { scratchFolder, silentLog } from '../test/support/scratch.ts'

const [link, count] = process.argv.slice(2)
const env = { log: silentLog, now: Date.now, run: async (name, input) => lightJobs[name](input) }
const invite = await checkInvite(link, env)
const folder = scratchFolder()
const nodes = []
for (let i = 0; i < Number(count); i++) {
  nodes.push(LightNode.create(join(folder, `${i}`), invite, env))
  await nodes[i].sync()
  nodes[i].start()
}

process.on('message', async (height) => {
  await Promise.allSettled(nodes.map((node) => node.sync()))
  process.send(nodes.filter((node) => node.status().height >= height).length)
})
process.on('disconnect', () => process.exit())
process.send('attached')
