import { expect, it } from 'vitest'
import { readAddress } from '../../src/main/crypto/addresses.ts'
import { formatInvite, parseInvite } from '../../src/main/light/invites/invite.ts'
import { addMember, foundNetwork, pay, withWallet } from '../support/app.ts'
import { COIN } from '../support/chain.ts'
import { FRAUDS } from '../support/frauds.ts'
import { closing, serve, syncedLight, untilState } from '../support/light-nodes.ts'
import { SignedChain } from '../support/signed-chain.ts'
import { changingEntries, Relay } from '../support/test-gateway.ts'
import { until } from '../support/until.ts'

/** The wallet of `phrase`, in a home that reaches the network only through a relay. */
async function behindRelay(link, phrase, lies = {}) {
  const invite = parseInvite(link)
  const relay = Object.assign(closing(await new Relay(invite.providers[0]).listen()), { lies })
  const party = closing(await withWallet('unused'))
  await party.call('wallet.restore', { name: 'own', password: 'a restored password', secret: phrase })
  await party.call('network.join', { link: formatInvite({ ...invite, providers: [relay.url] }) })
  return {
    relay,
    call: party.call,
    ask: (method, params) => party.call(method, { wallet: 'own', ...params }),
  }
}

it('reads the same for any wallet, and shows none a payment that the real gateway did not prove', async () => {
  const founder = closing(await foundNetwork({ heartbeatSeconds: 3600 }))
  const member = closing(await addMember(founder))
  await pay(founder, member, '7')
  const { link } = await founder.call('network.invite', {})

  const reads = []
  for (const [{ phrase }, amount] of [
    [founder, '900'],
    [member, '1'],
  ]) {
    const { relay, ask } = await behindRelay(link, phrase)
    await ask('wallet.sync')
    await ask('history.list')
    await ask('payment.plan', { payments: [{ address: member.address, amount }] })
    // How often an idle node asks for the newest header depends on the clock alone, as does its report.
    const asked = relay.requests.filter(({ method }) => method !== 'member_report')
    reads.push([...new Set(asked.map((request) => JSON.stringify(request)))])
  }
  expect(reads[0]).toEqual(reads[1])
  expect(reads[0].join()).toMatch(/stream_page/)

  const cheated = await behindRelay(link, member.phrase, {
    stream_page: changingEntries((items) => items.slice(0, -1)),
  })
  await expect(cheated.ask('wallet.sync')).rejects.toMatchObject({ code: 'no_provider' })
  expect((await cheated.call('network.status', {})).height).toBe(0)
  expect((await cheated.call('provider.list', {})).data[0].offences).not.toEqual([])
})

it("carries a fault proof through a member's full node, and takes back what followed the fraud", async () => {
  const chain = new SignedChain()
  chain.idle(2)
  const [gateway, member] = [await serve(chain), closing(await withWallet('member'))]
  gateway.lies.fault_proofs = () => ({ proofs: [] })
  await member.call('network.join', { link: gateway.invite() })
  const address = readAddress((await member.ask('address.get')).address, chain.chainId)
  chain.confirm(chain.founder.pay(address, 2n * COIN))
  const height = FRAUDS['a stake taken'](chain)
  chain.confirm(chain.founder.pay(address, 5n * COIN))
  await member.ask('wallet.sync')
  expect((await member.ask('balance.get')).spendable).toBe('7')

  const { url } = await member.call('node.setFull', { enabled: true })
  await until(async () => (await member.call('node.status', {})).height >= height)
  const link = gateway.invite(chain.signed[1], [gateway.url, url])
  const [auditor, bystander] = [await syncedLight(link), await syncedLight(link)]
  auditor.setAudit(true)
  expect((await untilState(bystander, 'halted')).alarm).toMatchObject({ kind: 'fraud', height })

  expect(await member.call('proof.verify', { file: bystander.evidence().file.base64 })).toMatchObject({
    valid: true,
  })
  expect(await member.call('network.status', {})).toMatchObject({ state: 'halted', height: height - 1 })
  await until(async () => (await member.ask('balance.get')).spendable === '2')
  const payments = [{ address: (await member.ask('address.get')).address, amount: '1' }]
  await expect(member.ask('payment.send', { payments })).rejects.toMatchObject({ code: 'halted' })
})
