// A program for a network namespace of its own, with no route out. address-change.test.ts runs it.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { networkInterfaces } from 'node:os'
import { parseInvite } from '../../src/main/light/invites/invite.ts'
import { addMember, foundNetwork, pay } from '../support/app.ts'
import { until } from '../support/until.ts'

const [OLD, NEW, MILL] = ['10.7.0.1', '10.7.0.2', '10.7.0.9']
const ip = (line) => execFileSync('ip', line.split(' '))

assert.deepEqual(networkInterfaces(), {}, 'This changes addresses, so it runs only in an empty namespace.')
// Sharing finds the address of an outward interface. The mill's is on loopback, so that it is not the founder's too.
ip('link add house type veth peer name wall')
for (const name of ['lo', 'house', 'wall']) ip(`link set ${name} up`)
ip(`address add ${OLD}/32 dev house`)
ip(`address add ${MILL}/32 dev lo`)

const providersOf = async ({ call }) => (await call('provider.list', {})).data
const hostsOf = (urls) => urls.map((url) => new URL(url).hostname).sort()
const heardBy = async (party) =>
  hostsOf((await providersOf(party)).flatMap(({ url, lastHeard }) => (lastHeard ? url : [])))

await until(() => networkInterfaces().house, 'the interface to come up')
const founder = await foundNetwork()
await founder.call('node.share', { enabled: true })
const mill = await addMember(founder, 'mill', { flags: { 'node.host': MILL } })
await mill.call('node.setFull', { enabled: true })
const member = await addMember(founder)
await member.call('node.setFull', { enabled: false })
await pay(founder, member, '50')

/** Asks for rounds, which would otherwise come every ten seconds. */
function meanwhile(condition, what) {
  return until(async () => {
    await Promise.all([founder, mill, member].map(({ call }) => call('network.sync', {}).catch(() => {})))
    return condition()
  }, what)
}
const knows = async (party, hosts) =>
  (await heardBy(party)).filter((host) => host !== '127.0.0.1').join() === hosts.join()

await meanwhile(
  async () => (await knows(member, [OLD, MILL])) && knows(founder, [MILL]),
  'all to learn of the mill',
)

ip(`address delete ${OLD}/32 dev house`)
ip(`address add ${NEW}/32 dev house`)
await meanwhile(async () => (await knows(member, [NEW, MILL])) && knows(mill, [NEW]), 'the old address to go')

const invited = hostsOf(parseInvite((await member.call('network.invite', {})).link).providers)
await mill.close()
const { status, fee } = await pay(member, founder, '20')
const { spendable } = await member.ask('balance.get')
console.log(JSON.stringify({ invited, status, left: Number(spendable) + Number(fee) }))
await Promise.all([founder.close(), member.close()])
