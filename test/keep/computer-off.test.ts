import { expect, it } from 'vitest'
import { addPaidMember, comeBack, timesPaid } from '../support/absence.ts'
import { foundNetwork, pay } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { closing } from '../support/light-nodes.ts'
import { until } from '../support/until.ts'

const OFF = "The network's computer seems to be off"

async function founderGone(options) {
  const founder = await foundNetwork({ ticker: 'HBR' }, { now: options.now })
  const member = closing(await addPaidMember(founder, 'member', options))
  await founder.close()
  await until(async () => (await member.call('network.status', {})).cause === 'unreachable')
  return { founder, member, payments: [{ address: founder.address, amount: '5' }] }
}

it.each([
  ['light', false],
  ['full', true],
])('warns a member with a %s node, explains what is reserved, and pays once', async (_, fullNode) => {
  const { founder, member, payments } = await founderGone({ fullNode })
  const { plan, warnings } = await member.ask('payment.plan', { payments })
  expect(warnings[0]).toContain(OFF)
  expect(warnings[1]).toMatch(/^50 HBR stays reserved until it confirms.*not confirmed by about/)
  const { id, status } = await member.ask('payment.confirm', { plan })
  expect(status).toBe('unknown')

  const balance = await member.ask('balance.get')
  expect(balance).toMatchObject({ spendable: '0', reserved: '50' })
  expect(balance.reservedReason).toContain(`${balance.pending} HBR comes back`)
  expect((Date.parse(balance.reservedUntil) - Date.now()) / 3_600_000).toBeCloseTo(1, 1)
  await expect(member.ask('payment.plan', { payments })).rejects.toThrow(`${OFF}, so that has to wait`)

  const back = closing(await comeBack(founder))
  expect(await member.ask('payment.wait', { id })).toMatchObject({ status: 'confirmed' })
  const after = await member.ask('balance.get')
  expect([after.spendable, after.reservedReason]).toEqual([balance.pending, undefined])
  expect(await timesPaid(back, '5')).toBe(1)
})

it('frees all that was reserved if the computer stays off for too long', async () => {
  let passed = 0
  const now = () => Date.now() + passed
  const { founder, member, payments } = await founderGone({ fullNode: false, now })
  const { plan } = await member.ask('payment.plan', { payments })
  const { id } = await member.ask('payment.confirm', { plan })
  await member.close()

  passed = 3 * 3_600_000
  const later = closing(await comeBack(member, { now }))
  expect((await later.ask('balance.get')).reservedReason).toMatch(/^50 HBR is reserved.*It was valid until/)
  const back = closing(await comeBack(founder, { now }))
  expect(await later.ask('payment.wait', { id })).toMatchObject({ status: 'expired' })
  expect((await later.ask('balance.get')).spendable).toBe('50')
  await pay(later, back, '5')
  expect(await timesPaid(back, '5')).toBe(1)
})

it('says the same on the command line, and signs there only when asked to queue', async () => {
  const { founder, member } = await founderGone({ fullNode: true })
  await member.close()
  const cli = cliAt(member.home)
  const payFounder = ['pay', founder.address, '5', '--yes']
  const said = async (args, code) => {
    const ended = await cli.run(args)
    const text = ended.stdout + ended.stderr
    expect([ended.code, text]).toEqual([code, expect.stringContaining(OFF)])
    expect(text).not.toContain('ECONNREFUSED')
    return text
  }
  await said(['status'], 0)
  expect((await cli.json('network', 'status')).detail).toContain('ECONNREFUSED')
  expect(await said(payFounder, 1)).toContain('Nothing was signed')
  const queued = await said([...payFounder, '--queue'], 0)
  expect(queued).toContain('50 HBR stays reserved')
  expect(await said(['balance'], 0)).toContain('50 HBR is reserved')

  const back = closing(await comeBack(founder))
  const [, id] = /"sotto payment wait (\S+)"/.exec(queued)
  expect(await cli.json('payment', 'wait', id)).toMatchObject({ status: 'confirmed' })
  expect(await timesPaid(back, '5')).toBe(1)
})
