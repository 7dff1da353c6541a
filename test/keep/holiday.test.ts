import { expect, it } from 'vitest'
import { comeBack, fifteenDaysAgo, timesPaid } from '../support/absence.ts'
import { pay } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { closing } from '../support/light-nodes.ts'
import { until } from '../support/until.ts'

const statusWhen = (party, holds) =>
  until(async () => {
    const status = await party.call('network.status', {})
    return holds(status) && status
  }, String(holds))

it('after 15 days away, a full node needs nothing and a light node one word', async () => {
  const homes = await fifteenDaysAgo()
  const [light, full] = [closing(await comeBack(homes.light)), closing(await comeBack(homes.full))]
  for (const member of [light, full]) {
    const status = await statusWhen(member, ({ cause }) => cause)
    expect(status).toMatchObject({ state: 'trustExpired', cause: 'unreachable', offer: null })
    expect((await member.ask('balance.get')).spendable).toBe('50')
  }

  const founder = closing(await comeBack(homes.founder))
  await statusWhen(full, ({ state }) => state === 'verified')
  await pay(full, founder, '7')
  expect(full.events.filter(({ name, data }) => name === 'sync' && data.offer)).toEqual([])

  const { offer } = await statusWhen(light, (status) => status.offer)
  const payments = [{ address: full.address, amount: '5' }]
  await expect(light.ask('payment.plan', { payments })).rejects.toMatchObject({ code: 'trust_expired' })
  expect(await light.call('network.renewTrust', { offer: offer.id })).toMatchObject({ state: 'verified' })
  const { fee } = await pay(light, full, '5')
  expect(Number((await light.ask('balance.get')).spendable)).toBeCloseTo(45 - Number(fee), 6)
})

it('does the same from the command line, where an old invite still joins', async () => {
  const homes = await fifteenDaysAgo()
  const founder = closing(await comeBack(homes.founder))
  const payFounder = ['pay', founder.address, '5', '--yes', '--wait']
  expect(await cliAt(homes.full.home).json(...payFounder)).toMatchObject({ status: 'confirmed' })

  const light = cliAt(homes.light.home)
  expect(await light.run(payFounder)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('sotto network renew-trust'),
  })
  expect(await light.run(['network', 'renew-trust'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/same signer.*Nothing was trusted\. Add --yes/s),
  })
  expect(await light.run(['network', 'renew-trust', '--yes'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Verified to block/),
    stderr: expect.stringContaining('To carry on is to trust'),
  })
  expect(await light.json(...payFounder)).toMatchObject({ status: 'confirmed' })
  expect(await timesPaid(founder, '5')).toBe(2)

  const late = cliAt()
  expect(await late.run(['network', 'join', homes.link])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--accept-old'),
  })
  expect(await late.run(['network', 'join', homes.link, '--accept-old'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('This invite is 15 days old. The same signer'),
  })
  expect(await late.json('network', 'sync')).toMatchObject({ state: 'verified' })
})
