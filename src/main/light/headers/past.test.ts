import { beforeAll, describe, expect, it } from 'vitest'
import { COIN, consensusSecretOf } from '../../../../test/support/chain.ts'
import {
  offencesOf,
  restartLight,
  serve,
  syncedLight,
  untilState,
} from '../../../../test/support/light-nodes.ts'
import { asReleased, withholding } from '../../../../test/support/old-blocks.ts'
import { SignedChain, signerOf } from '../../../../test/support/signed-chain.ts'
import { until } from '../../../../test/support/until.ts'
import { compareHeader } from '../../app/verify/verifier.ts'
import { provePossession } from '../../ledger/features/staking/possession.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { RULES_VERSION } from '../../ledger/limits.ts'
import { read, slots, update } from '../../ledger/records.ts'

/** The last block that the true past and the forged ones share. */
const SHARED = 2
let honest, operator, handOverAt, whileSitting, laterRulesPast

const rulesOf = (chain) => read(chain.state, slots.network).rules

function voteIn(chain, rulesVersion) {
  chain.seal([chain.founder.act(operator, { kind: 'propose', changes: { rulesVersion } })])
  while (rulesOf(chain).length === 1) chain.seal()
}

/** Another past up to the hand-over, written with the founder's key alone. */
function forgePast(write) {
  const forged = honest.fork(SHARED)
  forged.time = Number(forged.tip.header.time / 1_000_000n)
  forged.now = () => forged.time + 400
  write(forged)
  while (forged.height < handOverAt - 1) forged.seal([], { cheat() {} })
  return forged
}

/** A provider that serves that past, and the true chain from the hand-over on. */
function serveLiar(forged, chain = honest) {
  const spliced = (list) => [...forged[list].slice(0, handOverAt), ...chain[list].slice(handOverAt)]
  return serve(Object.assign(chain.fork(), { signed: spliced('signed'), whole: spliced('whole') }))
}

beforeAll(() => {
  let now = Date.now() - 120_000
  honest = new SignedChain({
    parameters: { epochPeriod: 1000, parameterDelay: 1000 },
    now: () => (now += 400),
  })
  honest.idle(SHARED)
  ;({ operator } = read(honest.state, stakingSlots.validator(honest.tip.validators[0].id)))
  const heir = honest.wallet('heir')
  honest.confirm(honest.founder.pay(heir, 50_000n * COIN))
  const position = heir.newPosition()
  const action = {
    kind: 'registerValidator',
    ...position,
    ...provePossession(consensusSecretOf('heir'), honest.chainId, position.position),
    name: 'Heir',
    commission: 0,
    minimumOwnStake: 0n,
    amount: 40_000n * COIN,
  }
  const successor = signerOf('heir')
  honest.confirm(heir.prove(heir.draft({ action })))
  honest.idle(10)
  honest.confirm(honest.founder.act(operator, { kind: 'handOver' }))
  handOverAt = read(honest.state, slots.network).cometbftFrom
  honest.idle(1)
  whileSitting = honest.fork()
  honest.idle(7)
  honest.confirm(honest.founder.act(operator, { kind: 'retireValidator' }))
  honest.idle(8)
  expect(honest.tip.validators.map(({ id }) => id)).toEqual([successor.id])
  laterRulesPast = forgePast((forged) => voteIn(forged, 255))
})

const audited = (light) =>
  until(() => light.status().auditedHeight === honest.height - 1, 'the audit', 30_000)

function expectUnharmed(light) {
  expect(light.status().state).toBe('verified')
  expect(light.stream.size).toBe(honest.state.size('stream'))
  light.assertCanPay()
}

describe("a retired founder's forged past", () => {
  const inflate = (state) => void update(state, slots.supply, (supply) => (supply.notes += COIN))
  const LIARS = {
    'votes in later rules': () => serveLiar(laterRulesPast),
    'mints coins': () => serveLiar(forgePast((forged) => forged.seal([], { cheat: inflate }))),
    'breaks off': async () => withholding(await serveLiar(laterRulesPast), (height) => height > SHARED + 1),
    'is served as by release 0.1.0': async () => asReleased(await serveLiar(laterRulesPast)),
  }

  it.each(Object.keys(LIARS))(
    'that %s stalls an audit only until an honest provider is added',
    async (name) => {
      const [liar, truthful] = [await LIARS[name](), await serve(honest)]
      const first = await syncedLight(liar)
      first.setAudit(true)
      first.start()
      expect(await until(() => first.status().alarm)).toMatchObject({ kind: 'withheld' })
      expectUnharmed(first)

      const light = await restartLight(first)
      light.providers.add(truthful.url)
      light.start()
      await audited(light)
      expect(await light.sync()).toMatchObject({ alarm: null })
      expectUnharmed(light)
      expect(offencesOf(light, truthful)).toEqual([])
    },
  )

  it('gets no honest provider blamed for the commits of the true one', async () => {
    const [liar, truthful] = [await LIARS['mints coins'](), await serve(honest)]
    const light = await syncedLight(liar.invite(honest.tip, [liar.url, truthful.url]))
    // It gives the signatures that lead below the hand-over, and leaves the others to the honest provider.
    liar.lies.commit = (_, { height }) => {
      if (height < handOverAt - 1) throw new Error('Pruned.')
    }
    light.setAudit(true)
    light.start()
    await audited(light)
    expect(truthful.asked('commit')).toContainEqual({ height: String(SHARED + 1) })
    expect(offencesOf(light, truthful)).toEqual([])
  })

  it('is no fraud on a chain that has truly moved on to later rules', async () => {
    const upgraded = honest.fork()
    const liar = await serveLiar(laterRulesPast, upgraded)
    const light = await syncedLight(liar)
    const later = { version: RULES_VERSION + 1, from: upgraded.height + 2 }
    upgraded.seal([], { cheat: (state) => update(state, slots.network, ({ rules }) => rules.push(later)) })
    upgraded.seal([], { cheat() {} })
    liar.chain = (await serveLiar(laterRulesPast, upgraded)).chain
    await expect(light.sync()).rejects.toThrow(`version ${RULES_VERSION + 1} of the rules`)
    light.setAudit(true)
    light.start()
    expect(await until(() => light.status().alarm)).toMatchObject({ kind: 'withheld' })
  })

  it('is an offence where a member from before the hand-over knows better', async () => {
    const liar = await serveLiar(laterRulesPast)
    const truthful = await serve(honest.fork(SHARED))
    const light = await syncedLight(truthful)
    for (const chain of [honest.fork(SHARED + 2), honest]) {
      truthful.chain = chain
      await light.sync()
    }
    light.providers.add(liar.url)
    light.providers.ban(truthful.url)
    await expect(light.explorer.headers(1, handOverAt)).rejects.toThrow(/not of the verified chain/)
  })

  it('is an offence in an audit too, where that member knows a header within the run', async () => {
    const truthful = await serve(honest.fork(SHARED))
    const light = await syncedLight(truthful)
    for (const chain of [honest.fork(SHARED + 2), honest]) {
      truthful.chain = chain
      await light.sync()
    }
    const liar = await serveLiar(forgePast(() => {}))
    light.providers.add(liar.url)
    light.providers.ban(truthful.url)
    // It gives the true first header, so that the audit comes to its runs.
    liar.lies.headers = (result, { to }) =>
      to <= SHARED + 2 ? { headers: honest.signed.slice(1, to + 1).map(({ header }) => header) } : result
    light.setAudit(true)
    light.start()
    expect(await until(() => offencesOf(light, liar)[0])).toMatch(
      `block ${SHARED + 1} that is not the signed one`,
    )
  })

  it('does not keep the next provider from being heard', async () => {
    const liar = await serveLiar(laterRulesPast)
    const light = await syncedLight(liar)
    const height = SHARED + 2
    expect(await light.explorer.headers(height, height)).toEqual([laterRulesPast.signed[height].header])
    light.providers.add((await serve(honest)).url)
    light.providers.ban(liar.url)
    expect(await light.explorer.headers(height, height)).toEqual([honest.signed[height].header])
  })

  it('passes for no verified header, though the past of a founder who still signs does', async () => {
    const at = async (provider) => (await syncedLight(await provider)).headerAt(SHARED + 2)
    expect(await at(serveLiar(laterRulesPast))).toMatchObject({ isInDoubt: true })
    expect(await at(serve(whileSitting))).toEqual({
      header: honest.signed[SHARED + 2].header,
      isInDoubt: false,
    })
  })

  it('carries no proof where a provider shows the true one', async () => {
    const light = await syncedLight(await serve(honest))
    const holds = { valid: true, kind: 'state-proof', proves: [], doesNotProve: [], restsOn: [] }
    const verdictOn = (chain) => compareHeader(holds, chain.signed[SHARED + 2].header, light)
    expect(await verdictOn(laterRulesPast)).toMatchObject({ valid: false })
    expect(await verdictOn(honest)).toEqual({
      ...holds,
      doesNotProve: [expect.stringMatching(/who has left/)],
    })
  })

  it('raises the alarm though two providers take turns with two of them', async () => {
    const [one, other] = [
      await serveLiar(laterRulesPast),
      await serveLiar(forgePast((forged) => voteIn(forged, 254))),
    ]
    const light = await syncedLight(one.invite(honest.tip, [one.url, other.url]))
    light.setAudit(true)
    light.start()
    expect(await until(() => light.status().alarm)).toMatchObject({ kind: 'withheld' })
    expectUnharmed(light)
  })
})

it('a founder who still signs cannot hide erased rules below the hand-over', async () => {
  const liar = await serveLiar(laterRulesPast, whileSitting)
  // Nor by refusing to repeat the header at which they began.
  liar.lies.headers = (_, { from }) => {
    if (Number(from) === rulesOf(laterRulesPast)[1].from) throw new Error('Pruned.')
  }
  const light = await syncedLight(liar)
  light.setAudit(true)
  expect((await untilState(light, 'halted')).reason).toMatch(/denies it/)
})
