// Proofs from too long ago for a short walk of the headers, checked by a member who has only just joined.
import { beforeAll, describe, expect, it } from 'vitest'
import { NATIVE_ASSET } from '../../src/main/crypto/commitment.ts'
import { scanNotes } from '../../src/main/crypto/scan.ts'
import { sameBytes } from '../../src/main/ledger/fields.ts'
import { PaymentProof } from '../../src/main/verifier/kinds/payment.ts'
import { proveReserve, ReserveProof } from '../../src/main/verifier/kinds/reserve.ts'
import { slots, update } from '../../src/main/ledger/records.ts'
import { appHashOf } from '../../src/main/ledger/state/snapshot.ts'
import { notesOf } from '../../src/main/ledger/transaction/transaction.ts'
import { formatAddress } from '../../src/shared/address.ts'
import { COIN } from '../support/chain.ts'
import { evidenceOf, joinLight, serve, syncedLight, untilState } from '../support/light-nodes.ts'
import { anchorOf, fileOf } from '../support/proof-files.ts'
import { SignedChain, signersOf, signHeader } from '../support/signed-chain.ts'
import { supplyProof, verifierWith } from '../support/verifier.ts'

const AGE = 300
/** `early` ends where the proofs are made. Then the founder goes on signing, or a successor takes over. */
let early, sitting, retired, alice, paid

beforeAll(() => {
  early = new SignedChain()
  early.idle(2)
  alice = early.wallet('alice')
  paid = early.confirm(early.founder.pay(alice, 70n * COIN))
  early.idle(2)
  sitting = early.fork()
  sitting.idle(2)
  sitting.confirm(sitting.wallet('alice').pay(sitting.wallet('bob'), COIN))
  retired = sitting.fork()
  retired.usurpers = signersOf('successor')
  for (const chain of [sitting, retired]) chain.idle(AGE)
})

function noteOf(chain, sent) {
  const found = scanNotes(alice.keys, notesOf(sent.transaction))
  const position = found.findIndex(Boolean)
  const entry = chain.entries().findIndex(({ body }) => body.id && sameBytes(body.id, sent.id))
  return { ...found[position], position, entry }
}

function receipt(chain, sent = paid) {
  const { entry, position, seed, amount } = noteOf(chain, sent)
  const notes = [{ position, seed, amount, asset: NATIVE_ASSET, asset_entry: null, lock: null }]
  const claim = { transaction: sent.id, address: formatAddress(alice.address), notes, entry }
  const anchor = anchorOf(chain, { entries: [entry] })
  return fileOf(PaymentProof.encode({ kind: 'payment-proof', version: 1, ...claim, anchor }))
}

function reserveProof(chain) {
  const note = noteOf(chain, paid)
  const anchor = anchorOf(chain, { entries: [note.entry], keys: [slots.keyImage(note.keyImage).key] })
  const claim = { amount: COIN, asset: NATIVE_ASSET, asset_entry: null, challenge: 'Show me', anchor }
  return fileOf(
    ReserveProof.encode(proveReserve({ ...claim, notes: [note], spendKey: alice.spendKey }, chain.random)),
  )
}

const inflate = (state) => void update(state, slots.supply, (supply) => (supply.notes += COIN))

const PROOFS = { payment: receipt, reserve: reserveProof, state: supplyProof }
const KINDS = Object.keys(PROOFS)

/** The founder's other blocks in place of the last two of `early`. */
function secondHistory(write) {
  const chain = early.fork(early.height - 2)
  chain.time += 7
  write(chain)
  return chain
}

async function memberOf(chain, options) {
  const gateway = await serve(chain)
  const light = await syncedLight(gateway, options)
  gateway.requests = []
  return { gateway, light, verify: verifierWith(light) }
}

/** Makes it show the forged header to whoever asks for that one alone. */
function abet(gateway, { tip: { header, commit } }) {
  gateway.lies.commit = (result, { height }) =>
    height === header.height ? { ...result, signed_header: { header, commit } } : result
}

const expectRefused = (verdict, part) =>
  expect(verdict).toMatchObject({
    valid: false,
    reason: expect.stringContaining(`Its ${part} is not the one`),
  })

describe('a true proof', () => {
  it.each(KINDS)('of %s takes one question to a provider', async (kind) => {
    const { gateway, verify } = await memberOf(sitting)
    const { valid, restsOn } = await verify(PROOFS[kind](early))
    expect([valid, ...restsOn.slice(1)]).toEqual([
      true,
      expect.stringContaining('own ledger holds the same'),
      expect.stringContaining('still sign for this network'),
    ])
    expect(gateway.asked('commit')).toContainEqual({ height: String(early.height) })
    expect([...gateway.asked('headers'), ...gateway.asked('block_range')]).toEqual([])
  })

  it('is borne out by the ledger with no provider, and its header is left open', async () => {
    const { gateway, verify } = await memberOf(sitting)
    await gateway.close()
    const { valid, restsOn, doesNotProve } = await verify(receipt(early))
    expect([valid, restsOn.at(-1), doesNotProve.at(-1)]).toEqual([
      true,
      expect.stringContaining('own ledger holds the same'),
      expect.stringContaining('could not be compared'),
    ])
  })

  it('is not refused by a member who has yet to sync', async () => {
    const gateway = await serve(sitting)
    const light = await joinLight(gateway)
    gateway.lies.stream_page = () => {
      throw new Error('Busy.')
    }
    expect((await verifierWith(light)(receipt(early))).restsOn.at(-1)).toContain('that same header')
  })

  it('is not refused by a member who is offline and has yet to reach its block', async () => {
    const { gateway, verify } = await memberOf(early.fork(2))
    await gateway.close()
    const { valid, doesNotProve } = await verify(receipt(early))
    expect([valid, doesNotProve.at(-1)]).toEqual([true, expect.stringContaining('could not be compared')])
  })

  it('is not refused on the word of a provider that shows another header', async () => {
    const { gateway, verify } = await memberOf(sitting)
    abet(
      gateway,
      secondHistory((chain) => chain.idle(2)),
    )
    expect((await verify(receipt(early))).restsOn.at(-1)).toContain('that same header')
  })

  it('of a payment takes no walk either when its signer has left, while one of state does', async () => {
    const { gateway, verify } = await memberOf(retired)
    expect(await verify(receipt(early))).toMatchObject({
      valid: true,
      doesNotProve: expect.arrayContaining([expect.stringContaining('who has left')]),
    })
    expect([...gateway.asked('headers'), ...gateway.asked('block_range')]).toEqual([])
    expect((await verify(supplyProof(early))).restsOn.at(-1)).toContain('that same header')
  })
})

describe.each([
  ['a second history', () => sitting],
  ['a retired validator', () => retired],
])('%s', (_, history) => {
  it('cannot pass off a payment, even with the provider on its side or gone', async () => {
    let sent
    const forged = secondHistory((chain) => (sent = chain.confirm(chain.founder.pay(alice, 900n * COIN))))
    const { gateway, verify } = await memberOf(history())
    abet(gateway, forged)
    expectRefused(await verify(receipt(forged, sent)), 'ledger')
    await gateway.close()
    expectRefused(await verify(receipt(forged, sent)), 'ledger')
  })

  it('cannot swap one payment for another', async () => {
    const forged = early.fork(2)
    const sent = forged.confirm(forged.founder.pay(alice, 900n * COIN))
    const { gateway, verify } = await memberOf(history())
    abet(gateway, forged)
    expectRefused(await verify(receipt(forged, sent)), 'ledger')
  })

  it('cannot date an old state later than the payment that spent its note', async () => {
    const forged = early.fork()
    forged.idle(10)
    const { gateway, verify } = await memberOf(history())
    abet(gateway, forged)
    expectRefused(await verify(supplyProof(forged)), 'ledger')
  })

  it('cannot hide a spend beside the true stream', async () => {
    const forged = history().fork(early.height + 4)
    const state = { tree: early.states[early.height].tree, lists: forged.states[forged.height - 1].lists }
    forged.states[forged.height - 1] = state
    forged.signed[forged.height] = signHeader(
      { ...forged.tip.header, appHash: appHashOf(state) },
      early.tip.validators,
    )
    const { gateway, verify } = await memberOf(history())
    abet(gateway, forged)
    expectRefused(await verify(reserveProof(forged)), 'ledger')
  })

  it.each(KINDS)(
    'cannot pass off an idle header in a proof of %s while one provider is honest',
    async (kind) => {
      const forged = secondHistory((chain) => chain.idle(2))
      const [liar, truthful] = [await serve(history()), await serve(history())]
      abet(liar, forged)
      const light = await syncedLight(liar.invite(undefined, [liar.url, truthful.url]))
      expectRefused(await verifierWith(light)(PROOFS[kind](forged)), 'header')
    },
  )
})

describe('a false state beside the true stream', () => {
  const forged = () =>
    secondHistory((chain) => {
      chain.seal([], { cheat: inflate })
      chain.seal()
    })

  it('is refused if its signer has left, even with the only provider on its side', async () => {
    const chain = forged()
    const { gateway, verify } = await memberOf(retired)
    abet(gateway, chain)
    expectRefused(await verify(supplyProof(chain)), 'header')
  })

  it('is refused if its signer may have left since this computer last looked', async () => {
    const [chain, clock] = [forged(), { ahead: 0 }]
    const { gateway, verify } = await memberOf(sitting, { now: () => Date.now() + clock.ahead })
    abet(gateway, chain)
    clock.ahead = sitting.genesis.charter.parameters.unbondingPeriod
    expectRefused(await verify(supplyProof(chain)), 'header')
  })

  it('is refused by a member who was there, whoever signed it', async () => {
    const chain = forged()
    const { gateway, light, verify } = await memberOf(early)
    for (const later of [sitting.fork(early.height + 5), sitting]) {
      gateway.chain = later
      await light.sync()
    }
    abet(gateway, chain)
    expectRefused(await verify(supplyProof(chain)), 'header')
  })
})

describe('an old fault proof', () => {
  let cheated, file

  async function proofOfFraud() {
    if (file) return file
    cheated = secondHistory((chain) => chain.seal([], { cheat: inflate }))
    cheated.idle(1)
    const auditor = await syncedLight(await serve(cheated))
    auditor.setAudit(true)
    await untilState(auditor, 'halted')
    return (file = fileOf(evidenceOf(auditor)))
  }

  it('halts a member of its chain without a walk', async () => {
    const proof = await proofOfFraud()
    const chain = cheated.fork()
    chain.idle(AGE)
    const { gateway, verify } = await memberOf(chain)
    expect((await verify(proof)).proves.at(-1)).toContain('now halted')
    expect([...gateway.asked('headers'), ...gateway.asked('block_range')]).toEqual([])
  })

  it("halts no member of another history, nor one whose provider abets a retired validator's", async () => {
    const proof = await proofOfFraud()
    const [other, later] = [await memberOf(sitting), await memberOf(retired)]
    abet(later.gateway, cheated)
    for (const { verify, light } of [other, later]) {
      expect((await verify(proof)).doesNotProve.at(-1)).toContain('not on it')
      expect(light.status().alarm).toBeNull()
    }
  })
})
