import { expect, it } from 'vitest'
import { addMember, carryOut, foundNetwork, pay } from '../support/app.ts'
import { until } from '../support/until.ts'

it('goes on after a hand-over though most of the stake has no node, and jails that stake', async () => {
  const founder = await foundNetwork({ heartbeatSeconds: 1, epochSeconds: 1, downtimeBlocks: 10 })
  const member = await addMember(founder)
  try {
    await pay(founder, member, '60000')
    await carryOut(member, 'validator.planRegister', { name: 'No node', stake: '50000' })
    await founder.ask('wallet.sync')
    const plan = await founder.ask('validator.planHandOver')
    expect(plan.warnings.join(' ')).toMatch(/only while they sign: "No node" \(83\.3\d?%\)/)
    await carryOut(founder, 'validator.planHandOver', {})

    const shares = new Set()
    await until(
      async () => {
        const { data } = await member.call('validator.list', {})
        const { status, share } = data.find(({ name }) => name === 'No node')
        shares.add(Math.round(Number(share)))
        return status === 'jailed'
      },
      'the jailing',
      120_000,
    )
    expect(Math.max(...shares)).toBe(30)
    expect((await pay(member, founder, '5')).status).toBe('confirmed')
  } finally {
    await Promise.all([founder.close(), member.close()])
  }
})
