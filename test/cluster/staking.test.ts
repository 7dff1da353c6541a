import { randomBytes } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { EvidenceJson } from '../../src/main/ledger/consensus/block-json.ts'
import { SignersJson } from '../../src/main/ledger/consensus/json.ts'
import { parseTime } from '../../src/main/ledger/consensus/time.ts'
import { totalPower } from '../../src/main/ledger/consensus/validator-set.ts'
import { PRECOMMIT, signBallot } from '../../src/main/ledger/consensus/vote.ts'
import { carryOut, PASSWORD, pay, startApp } from '../support/app.ts'
import { until } from '../support/until.ts'
import { getJson, lightMember, startCluster } from './cluster.ts'

describe('staking on CometBFT', () => {
  let validators, rich, fifth, sleeper, gateway
  const seatOf = async (name) =>
    (await rich.call('validator.list', {})).data.find((validator) => validator.name === name)
  const signersAt = async (height) =>
    SignersJson.parse((await getJson(gateway, `/validators?height=${height}`)).result.validators)

  beforeAll(async () => {
    // The window leaves the fifth validator some 40 s to start and catch up before it would be jailed.
    const cluster = await startCluster(4, { heartbeatSeconds: 1, epochSeconds: 2, downtimeBlocks: 30 })
    ;({ validators } = cluster)
    ;({ gateway } = validators[0])
    rich = await lightMember(validators.slice(0, 2), cluster.phrase)
    fifth = await lightMember(validators.slice(0, 2))
    sleeper = await lightMember(validators.slice(0, 2))
    await sleeper.close()
  })
  afterAll(() =>
    Promise.all([rich?.close(), fifth?.close(), ...validators.map((validator) => validator.stop())]),
  )

  it('passes a parameter change once over two thirds of the stake have voted', async () => {
    const proposal = async () =>
      (await rich.call('network.sync', {})) && (await rich.call('proposal.list', {})).data[0]
    for (const [i, node] of validators.slice(0, 3).entries()) {
      const ask = (method, params = {}) => node.call(method, { wallet: 'operator', ...params })
      const validator = (await seatOf(`V${i}`)).id
      await ask('wallet.unlock', { password: PASSWORD })
      if (i === 0) await carryOut({ ask }, 'proposal.planCreate', { validator, setSize: 20 })
      else await carryOut({ ask }, 'proposal.planVote', { validator, proposal: (await proposal()).id })
      const { status } = await until(async () => (await proposal())?.voters.length === i + 1 && proposal())
      expect(status).toBe(i < 2 ? 'open' : 'passed')
      const { height } = await rich.call('network.status', {})
      await Promise.all(validators.map((other) => other.block(height + 1)))
    }
    expect(await proposal()).toMatchObject({ change: { setSize: 20 }, effectiveAt: expect.any(String) })
  })

  it('lets a fifth validator join by staking, and sign blocks', async () => {
    await pay(rich, fifth, '9000')
    await fifth.call('node.setFull', { enabled: true })
    await carryOut(fifth, 'validator.planRegister', { name: 'Fifth', stake: '8000' })
    const { id } = await until(async () => (await seatOf('Fifth'))?.status === 'active' && seatOf('Fifth'))
    await until(async () => {
      const { signatures } = (await getJson(gateway, '/commit')).result.signed_header.commit
      return signatures.some(({ validator_address }) => validator_address.toLowerCase() === id)
    }, "the fifth validator's signature")
    expect((await fifth.call('node.status', {})).peerAddress).toMatch(/^[0-9a-f]{40}@127\.0\.0\.1:\d+$/)
  })

  it('jails a validator that has stopped', async () => {
    await validators[3].stop('SIGKILL')
    await until(async () => (await seatOf('V3')).status === 'jailed', 'the jailing', 270_000)
    await until(async () => (await signersAt(await validators[0].height())).length === 4)
  })

  it('slashes on real duplicate-vote evidence, and removes the validator for good', async () => {
    const { id, stake } = await seatOf('V2')
    const [{ id: chainId }] = (await rich.call('network.list', {})).data
    const { consensus } = JSON.parse(
      readFileSync(join(validators[2].home, 'networks', chainId, 'node-keys.json'), 'utf8'),
    )
    const height = (await validators[0].height()) - 1
    const signers = await signersAt(height)
    const validatorIndex = signers.findIndex((signer) => Buffer.from(signer.id).toString('hex') === id)
    const time = parseTime((await validators[0].block(height)).time)
    const [voteA, voteB] = [1, 2].map((fill) => {
      const blockId = {
        hash: new Uint8Array(32).fill(fill),
        partSetHeader: { total: 1, hash: randomBytes(32) },
      }
      const ballot = { type: PRECOMMIT, height, round: 0, blockId, time }
      const signature = signBallot(chainId, ballot, Buffer.from(consensus, 'hex'))
      return { ...ballot, validator: signers[validatorIndex].id, validatorIndex, signature }
    })
    const powers = { totalPower: totalPower(signers), validatorPower: signers[validatorIndex].power }
    const evidence = EvidenceJson.encode({ kind: 'duplicateVote', voteA, voteB, time, ...powers })
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'broadcast_evidence', params: { evidence } })
    expect(
      await (await fetch(gateway.replace('ws', 'http'), { method: 'POST', body })).json(),
    ).toHaveProperty('result.hash')

    await until(async () => (await signersAt(await validators[0].height())).length === 3)
    const slashed = await until(async () => (await seatOf('V2'))?.status === 'removed' && seatOf('V2'))
    expect(Number(slashed.stake) / Number(stake)).toBeCloseTo(0.95, 3)
  })

  it('is followed by a light node that was offline throughout, whose audit agrees', async () => {
    const woken = await startApp(sleeper.home)
    const height = await validators[0].height()
    await woken.call('network.setAudit', { enabled: true })
    await until(async () => (await woken.call('network.status', {})).auditedHeight >= height)
    const active = (await woken.call('validator.list', {})).data.filter(({ status }) => status === 'active')
    expect(active.map(({ name }) => name).sort()).toEqual(['Fifth', 'V0', 'V1'])
    expect(await woken.call('network.status', {})).toMatchObject({ alarm: null })
    await woken.close()
  })
})
