import { describe, expect, it } from 'vitest'
import { FRAUDS } from '../../../test/support/frauds.ts'
import { seededRandom } from '../../../test/support/seeded.ts'
import { blocksOf, signersOf, signHeader } from '../../../test/support/signed-chain.ts'
import {
  doubleSigning,
  openLedger,
  plainBlocks,
  steadyChain,
  variedChain,
} from '../../../test/support/varied-chain.ts'
import { encodeRun, expandRun } from '../ledger/consensus/block-run.ts'
import { blockIdOf } from '../ledger/consensus/block.ts'
import { executionInput } from '../ledger/consensus/execution-input.ts'
import { NO_BLOCK } from '../ledger/consensus/header.ts'
import { stakingSlots } from '../ledger/features/staking/records.ts'
import { RULES_VERSION } from '../ledger/limits.ts'
import { read, slots, update } from '../ledger/records.ts'
import { applyBlocks } from './replay.ts'

const varied = variedChain()
const quiet = steadyChain()
quiet.idle(8)

/** The error, and how far the ledger got. */
async function outcomeOf(chain, blocks = blocksOf(chain)) {
  const application = openLedger(chain)
  const error = await applyBlocks(application, blocks).catch((thrown) => thrown)
  expect(application.last.height).toBe(application.archive.height)
  return {
    code: error?.code,
    message: error?.message,
    isForged: error?.isForged,
    height: application.archive.height,
  }
}

/** Block 5 of the quiet chain with another header, properly signed. */
function resigned(changes, validators = quiet.tip.validators, options = {}) {
  const { header, ...body } = quiet.whole[5]
  const blockId = (signed) => blockIdOf({ header: signed, ...body })
  const signed = signHeader({ ...header, ...changes }, validators, { blockId, ...options })
  return { block: { header: signed.header, ...body }, commit: signed.commit }
}

describe('a replay', () => {
  it('gives for every height what executing each block gives', async () => {
    const [batched, single] = [openLedger(varied), openLedger(varied)]
    const announced = []
    batched.on('block', ({ block: { header } }, first = header.height) =>
      announced.push([first, header.height]),
    )
    await applyBlocks(batched, expandRun(encodeRun(blocksOf(varied))))
    for (const { block, commit } of blocksOf(varied))
      single.commit(await single.finalizeBlock(executionInput(block), commit.blockId.hash), () => {})

    expect(batched.last).toEqual(single.last)
    const { store, last } = openLedger(varied, batched.path)
    expect(last).toEqual(single.last)
    for (let height = 0; height <= varied.height; height++)
      expect(store.execution(height)).toEqual(single.store.execution(height))
    expect(announced.map(([first]) => first)).toEqual(
      [0, ...announced.slice(0, -1).map(([, to]) => to)].map((h) => h + 1),
    )
    expect(announced.length).toBeLessThan(varied.height / 4)
    expect(store.sql('SELECT count(*) FROM executions').pluck().get()).toBe(
      store.sql('SELECT count(*) FROM state_versions').pluck().get(),
    )
  })

  it('fills in the blocks of a ledger that CometBFT had executed further', async () => {
    const application = openLedger(varied)
    for (const { block, commit } of blocksOf(varied, 1, 20))
      application.commit(
        await application.finalizeBlock(executionInput(block), commit.blockId.hash),
        () => {},
      )
    const before = application.store.execution(18)
    await applyBlocks(application, blocksOf(varied, 1, 25))
    expect([application.archive.height, application.last.height]).toEqual([25, 25])
    expect(application.store.execution(18)).toEqual(before)
  })

  it('crosses a hand-over, where a block names no parent', async () => {
    const chain = steadyChain()
    chain.idle(2)
    const { operator } = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.confirm(chain.founder.act(operator, { kind: 'handOver' }))
    chain.idle(3)
    expect(chain.whole[5].header.lastBlockId).toEqual(NO_BLOCK)
    expect(await outcomeOf(chain)).toEqual({ height: 7 })
  })

  it('stops at rules that this release lacks, though the block is idle', async () => {
    const chain = steadyChain({ parameters: { epochPeriod: 180_000, parameterDelay: 1000 } })
    chain.idle(1)
    const { operator } = read(chain.state, stakingSlots.validator(chain.tip.validators[0].id))
    chain.seal([
      chain.founder.act(operator, { kind: 'propose', changes: { rulesVersion: RULES_VERSION + 1 } }),
    ])
    while (read(chain.state, slots.network).rules.length === 1) chain.seal()
    const { from } = read(chain.state, slots.network).rules[1]
    while (chain.height < from) chain.seal([], { cheat() {} })
    expect(await outcomeOf(chain)).toMatchObject({ code: 'unsupported_rules', height: from - 1 })
  })

  it('keeps what it has when it is told to stop', async () => {
    const application = openLedger(varied)
    const stop = new AbortController()
    application.on('block', ({ block }) => block.header.height === 6 && stop.abort())
    await applyBlocks(application, blocksOf(varied), stop.signal)
    expect(application.archive.height).toBe(6)
  })
})

describe('an idle block amid others', () => {
  const { block, commit } = blocksOf(quiet)[4]
  const [vote] = commit.signatures
  const withCommit = (changes) => ({ block, commit: { ...commit, ...changes } })
  const withBody = (changes) => ({ block: { ...block, ...changes }, commit })
  const outcomeWith = (signed) => outcomeOf(quiet, blocksOf(quiet).with(4, signed))

  it.each([
    [
      'a false signature',
      withCommit({ signatures: [{ ...vote, signature: vote.signature.with(40, ~vote.signature[40]) }] }),
      /signatures is false/,
    ],
    ['no signature', withCommit({ signatures: [] }), /each validator once/],
    ["another block's commit", { block, commit: quiet.signed[6].commit }, /another height/],
    [
      'another time',
      withBody({ header: { ...block.header, time: block.header.time + 1n } }),
      /another block/,
    ],
    ['a transaction added', withBody({ transactions: [Uint8Array.of(1)] }), /not the block asked for/],
    [
      'another round in its last commit',
      withBody({ lastCommit: { ...block.lastCommit, round: 1 } }),
      /not those that were signed/,
    ],
    ['a later block in its place', blocksOf(quiet)[5], /not the block asked for/],
    ['a later height', resigned({ height: 6 }), /not the block asked for/],
    ["another network's name", resigned({ chainId: 'other' }), /not the block asked for/],
    ['an unknown format', resigned({ version: { block: 12n, app: 1n } }), /unknown block format/],
  ])('is refused as forged with %s', async (_, signed, flaw) => {
    expect(await outcomeWith(signed)).toEqual({
      code: 'invalid_block',
      message: expect.stringMatching(flaw),
      isForged: true,
      height: 4,
    })
  })

  it.each([
    ["a stranger's signature", resigned({}, signersOf('stranger')), /other validators/],
    [
      'another power for its signer',
      resigned({}, signersOf('founder'), { nextValidators: quiet.tip.validators }),
      /other validators/,
    ],
    [
      'other next validators',
      resigned({}, undefined, { nextValidators: signersOf('stranger') }),
      /other next validators/,
    ],
    [
      'another parent, and a false signature',
      withBody({ header: { ...block.header, lastBlockId: NO_BLOCK } }),
      /another block/,
    ],
  ])('is refused, and blames no provider, with %s', async (_, signed, flaw) => {
    expect(await outcomeWith(signed)).toEqual({
      code: 'invalid_block',
      message: expect.stringMatching(flaw),
      isForged: false,
      height: 4,
    })
  })

  it.each([
    ['another state', { appHash: new Uint8Array(32) }, /a result that the rules do not give/],
    ['the time of the one before', { time: quiet.whole[4].header.time }, /dates that run backwards/],
    ['another parent', { lastBlockId: quiet.signed[3].commit.blockId }, /two histories/],
    ['no parent', { lastBlockId: NO_BLOCK }, /two histories/],
  ])('stops the replay if the validators signed it with %s', async (_, changes, message) => {
    expect(await outcomeWith(resigned(changes))).toEqual({
      code: 'ledger_diverged',
      message: expect.stringMatching(message),
      height: 4,
    })
  })

  it('is stored as it was signed or not at all, after any seeded change to its run', async () => {
    const application = openLedger(quiet)
    await applyBlocks(application, blocksOf(quiet, 1, 4))
    const run = encodeRun(blocksOf(quiet, 5, 5))
    const random = seededRandom('changed runs')
    for (let at = 0; at < run.length; at++) {
      const replay = async () =>
        applyBlocks(application, expandRun(run.with(at, run[at] ^ (1 << (random(1)[0] % 8)))))
      await expect(replay(), `byte ${at}`).rejects.toMatchObject({
        code: expect.stringMatching(/^invalid_(run|block)$/),
      })
    }
    await applyBlocks(application, expandRun(run))
    expect(plainBlocks(expandRun(application.archive.run(1, 9)))).toEqual(blocksOf(quiet, 1, 5))
  })
})

// CometBFT's validators vote for the parts that they were sent, however the proposer encoded or cut the block.
describe('a block whose signed parts are not those of the usual encoding', () => {
  function oddlyCut(height, change = {}) {
    const { header, lastCommit, ...body } = quiet.whole[height]
    const { commit } = signHeader(header, quiet.tip.validators)
    const block = { header, ...body, lastCommit: { ...lastCommit, ...change } }
    return expandRun(encodeRun(blocksOf(quiet).with(height - 1, { block, commit })))
  }

  it.each([1, 5])('is taken at height %i', async (height) => {
    expect(await outcomeOf(quiet, oddlyCut(height))).toEqual({ height: quiet.height })
  })

  it.each([1, 5])('is refused at height %i if its last commit was changed', async (height) => {
    for (const change of [{ round: 1 }, { height: 3 }, { blockId: quiet.signed[2].commit.blockId }])
      expect(await outcomeOf(quiet, oddlyCut(height, change))).toMatchObject({
        code: 'invalid_block',
        height: height - 1,
      })
  })
})

describe('fraud amid idle blocks', () => {
  const frauds = {
    'coins minted': FRAUDS['coins minted'],
    'a change in an empty block'(chain) {
      chain.seal([], { cheat: (state) => update(state, slots.supply, (supply) => supply.burned++) })
      return chain.height
    },
    'an epoch that does not end'(chain) {
      chain.time = read(chain.state, slots.epoch).endsAt - 60_000
      chain.seal([], { cheat() {} })
      return chain.height
    },
    'false evidence'(chain) {
      const evidence = doubleSigning(chain, 2, 0)
      chain.seal([], { evidence: [{ ...evidence, voteB: evidence.voteA }] })
      return chain.height
    },
  }

  it.each(Object.keys(frauds))('stops the replay at %s', async (name) => {
    const chain = steadyChain({ validators: ['founder', 'b'] })
    chain.idle(4)
    const height = frauds[name](chain)
    for (let i = 0; i < 3; i++) chain.seal([], { cheat() {} })
    // An epoch's end changes the validators' powers, so the next header names others than ours.
    const refusal = name.includes('epoch')
      ? { code: 'invalid_block', isForged: false }
      : { code: 'ledger_diverged' }
    expect(await outcomeOf(chain)).toMatchObject({ ...refusal, height })
  })
})
