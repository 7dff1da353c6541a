import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { hexOf } from '../../src/main/ledger/fields.ts'
import { slots } from '../../src/main/ledger/records.ts'
import { addMember, carryOut, foundNetwork, PASSWORD, pay, startApp } from '../support/app.ts'

let founder, member, outsider, transaction, token
beforeAll(async () => {
  founder = await foundNetwork()
  member = await addMember(founder)
  outsider = await startApp()
  await pay(founder, member, '12.5', 'wages')
  transaction = (await member.ask('history.list')).data[0].transaction
  await carryOut(founder, 'token.planIssue', { name: 'Grain', ticker: 'GRAIN', decimals: 0, supply: '500' })
  token = (await founder.call('token.list', {})).data[0].id
})
afterAll(() => Promise.all([member, outsider, founder].map((party) => party?.close())))

const verify = (party, { file }) => party.call('proof.verify', { file: file.base64 })
const factsOf = ({ facts }) => Object.fromEntries(facts.map(({ label, value }) => [label, value]))
const refusal = (code) => ({ code })

test('sender and recipient each prove a payment, after a restore too, to someone with no wallet or network', async () => {
  await founder.call('wallet.restore', { name: 'restored', password: PASSWORD, secret: founder.phrase })
  const made = [
    await founder.call('proof.payment', { wallet: 'restored', transaction }),
    await member.ask('proof.payment', { transaction }),
  ]
  for (const proof of made) {
    const verdict = await verify(outsider, proof)
    expect(factsOf(verdict)).toMatchObject({
      Address: member.address,
      Amount: '12.5 TES',
      'Network id': founder.network,
    })
    expect(verdict.doesNotProve.at(-1)).toContain('has not joined')
  }
  expect((await verify(member, made[0])).restsOn.at(-1)).toContain('that same header')
  await expect(member.ask('proof.payment', { transaction, address: founder.address })).rejects.toMatchObject(
    refusal('no_payment'),
  )
  await expect(member.ask('proof.payment', { transaction: 'ab' })).rejects.toMatchObject(
    refusal('unknown_transaction'),
  )
})

test('a reserve of coins or tokens is proven, and not a unit more', async () => {
  const coins = await member.ask('proof.reserve', { amount: '12.5', challenge: 'for the bank' })
  expect(factsOf(await verify(outsider, coins))).toMatchObject({
    'At least': '12.5 TES',
    Challenge: 'for the bank',
  })
  const tokens = await founder.ask('proof.reserve', { amount: '300', asset: token, challenge: '' })
  expect(factsOf(await verify(member, tokens))['At least']).toBe(`300 GRAIN (the token ${token})`)
  await expect(member.ask('proof.reserve', { amount: '12.50000001', challenge: '' })).rejects.toMatchObject(
    refusal('insufficient_funds'),
  )
})

test('messages, ring signatures, rewards and state are proven, and verified together', async () => {
  const addresses = [founder.address, member.address]
  const vector = Array(64).fill('3')
  const made = [
    await member.ask('proof.message', { message: 'Zoë\r\nagrees' }),
    await member.ask('proof.ring', { message: 'yes', addresses }),
    await member.call('proof.rewards', { activity: vector, policy: vector }),
    await member.call('proof.state', { key: hexOf(slots.supply.key) }),
    await member.call('proof.state', { key: '0xABCD' }),
  ]
  const { data } = await outsider.call('proof.verifyMany', { files: made.map(({ file }) => file.base64) })
  expect(data.map(({ valid }) => valid)).toEqual(Array(5).fill(true))
  expect(factsOf(data[0])).toMatchObject({ Message: 'Zoë\r\nagrees', Address: member.address })
  expect(factsOf(data[2]).Reward).toBe('576')
  expect(data[4].proves[0]).toContain('held nothing')
  await expect(member.ask('proof.message', { message: '', address: founder.address })).rejects.toMatchObject(
    refusal('not_own_address'),
  )
})

test('a locked wallet signs only with its password', async () => {
  await member.ask('wallet.lock')
  await expect(member.ask('proof.message', { message: 'hello' })).rejects.toMatchObject(
    refusal('wallet_locked'),
  )
  const signed = await member.ask('proof.message', { message: 'hello', password: PASSWORD })
  expect((await verify(founder, signed)).valid).toBe(true)
})

test('a raw transaction needs its network', async () => {
  const base64 = readFileSync(new URL('../fixtures/proofs/transaction.json', import.meta.url), 'base64')
  await expect(verify(member, { file: { base64 } })).rejects.toMatchObject(
    refusal('unreadable_without_network'),
  )
})
