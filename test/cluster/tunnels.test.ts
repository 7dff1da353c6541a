import { expect, it, onTestFinished } from 'vitest'
import { addMember, carryOut, foundNetwork, pay } from '../support/app.ts'
import { startDht } from '../support/dht.ts'
import { closing } from '../support/light-nodes.ts'
import { until } from '../support/until.ts'
import { enginesOf, foundCluster, getJson, lightMember, socketsOf } from './cluster.ts'

const ON_DHT = /^[0-9a-f]{40}@dht:[0-9a-f]{64}$/

/** Whether one CometBFT has a TCP connection to the other. */
function areJoinedDirectly(...homes) {
  const [first, second] = homes.map((home) => socketsOf(enginesOf(home)[0]))
  return first.some(({ remote }) => second.some(({ local }) => local === remote))
}

it('founders with no address meet through the DHT, confirm a payment, and meet again after a restart', async () => {
  const dht = closing(await startDht())
  const { validators, phrase } = await foundCluster(2, { heartbeatSeconds: 1 }, 'anywhere', {
    flags: dht.flags,
  })
  const [mill, dairy] = validators
  onTestFinished(() => Promise.all(validators.map((validator) => validator.stop())))
  await Promise.all(validators.map((validator) => validator.start({ env: dht.env })))
  expect((await mill.call('node.status')).peerAddress).toMatch(ON_DHT)
  expect(areJoinedDirectly(mill.home, dairy.home)).toBe(false)

  // Each has half of the votes, so every block needs the tunnel.
  await dairy.stop('SIGKILL')
  const height = await mill.height()
  await dairy.start({ env: dht.env })
  const blocks = await Promise.all(validators.map((validator) => validator.block(height + 3)))
  expect(blocks[0]).toEqual(blocks[1])

  const [rich, member] = [closing(await lightMember([mill], phrase)), closing(await lightMember([dairy]))]
  expect((await pay(rich, member, '5')).status).toBe('confirmed')
})

it('a member who joined from anywhere becomes a validator, with no port open and no peer named', async () => {
  const dht = closing(await startDht())
  const options = { flags: { ...dht.flags, 'node.host': '127.0.0.1' } }
  const founder = closing(await foundNetwork({ heartbeatSeconds: 1, epochSeconds: 2 }, options))
  await founder.call('node.share', { enabled: true, anywhere: true })
  await founder.call('node.checkReach', {})
  const member = closing(await addMember(founder, 'member', options))
  await member.call('node.setFull', { enabled: true })
  await pay(founder, member, '10000')
  await carryOut(founder, 'validator.planHandOver', {})
  await until(async () => ON_DHT.test((await founder.call('node.status', {})).peerAddress))

  // With over a third of the stake, every later block needs the member's vote.
  await carryOut(member, 'validator.planRegister', { name: 'At home', stake: '9000' })
  const { url } = await founder.call('node.status', {})
  await until(async () => {
    const { signatures } = (await getJson(url, '/commit')).result.signed_header.commit
    return signatures.filter(({ signature }) => signature).length === 2
  }, "the member's signature")
  expect(areJoinedDirectly(founder.home, member.home)).toBe(false)
  expect((await member.call('node.status', {})).peerAddress).toMatch(/@127\.0\.0\.1:\d+$/)
  expect((await pay(member, founder, '5')).status).toBe('confirmed')
})
