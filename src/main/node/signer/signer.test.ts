import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { TestChain } from '../../../../test/support/chain.ts'
import { alone, openNode } from '../../../../test/support/full-node.ts'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { blocksOf, SignedChain } from '../../../../test/support/signed-chain.ts'
import { until } from '../../../../test/support/until.ts'
import { encodeRun } from '../../ledger/consensus/block-run.ts'
import { applyBlocks } from '../replay.ts'

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000]

let chain
/** A folder whose ledger ends at block 1, and what its key went on to sign: blocks 2 and 3, and a rival 2. */
let early, second, third, rival

const copyOf = (folder, to = scratchFolder()) => (cpSync(folder, to, { recursive: true }), to)
const signedAt = ({ application: { archive } }, height) => ({
  ...archive.meta(height),
  block: archive.block(height),
})

function open(folder, ahead = 0) {
  const node = openNode(chain, { folder, clock: { ahead } })
  onTestFinished(() => node.close())
  return node
}

/** Signs one heartbeat, that long after the genesis, and stops. */
async function beat(node, ahead) {
  const height = node.application.last.height + 1
  node.clock.ahead = ahead
  await node.supervisor.start()
  await until(() => node.application.last.height >= height)
  await node.supervisor.stop()
  return signedAt(node, height)
}

/** A signer at block 1 that nothing holds. */
function trusting(ahead = 0) {
  const node = open(copyOf(early), ahead)
  node.signer.resume({ abandon: false })
  return node
}

function report(node, signed, more = {}, client = { isGone: false, chargeHeavy() {} }) {
  return node.signer.hear(client, {
    signed_header: signed,
    clock: null,
    copy: null,
    signer: 'unknown',
    ...more,
  })
}

beforeAll(async () => {
  chain = new TestChain()
  const original = openNode(chain)
  await beat(original, 0)
  await original.close()
  early = copyOf(original.folder)
  const [one, other] = [original.folder, copyOf(early)].map((folder) => openNode(chain, { folder }))
  other.signer.resume({ abandon: false })
  second = await beat(one, HOUR)
  third = await beat(one, 2 * HOUR)
  rival = await beat(other, 3 * HOUR)
  await Promise.all([one.close(), other.close()])
})

describe('a copy', () => {
  it('is held, takes no payment, and stays held across a restart', async () => {
    const node = openNode(chain, { folder: copyOf(early), clock: { ahead: DAY } })
    await node.supervisor.start()
    expect(node.engineStatus()).toEqual({
      engine: 'follower',
      problem: expect.stringMatching(/network recover/),
    })
    await expect(node.submit(new Uint8Array())).rejects.toMatchObject({ code: 'engine_refused' })
    report(node, second)
    await node.close()
    expect(open(node.folder).signer.hold).toMatchObject({ reason: 'copy', laterHeight: 2 })
  })

  it('is told apart when it is written back over the very same files, or is damaged', async () => {
    const node = trusting()
    const path = join(node.folder, 'signer.json')
    const old = readFileSync(path)
    await beat(node, HOUR)
    expect(open(node.folder).signer.hold).toBeNull()
    for (const content of [old, '{']) {
      writeFileSync(path, content)
      expect(open(node.folder).signer.hold.reason).toBe('copy')
    }
  })

  it('from before the upgrade is held when it is written over the folder, whose signer.json then stays', async () => {
    const old = copyOf(early)
    rmSync(join(old, 'signer.json'))
    const node = openNode(chain, { folder: copyOf(early) })
    node.signer.resume({ abandon: false })
    await beat(node, HOUR)
    await node.close()
    expect(open(copyOf(old, node.folder)).signer.hold).toMatchObject({ reason: 'behind', laterHeight: 2 })
  })

  it('of a folder that release 0.1.0 left is held, while the folder itself carries on', async () => {
    const past = new TestChain({ time: Date.now() - DAY })
    const node = openNode(past)
    await beat(node, 0)
    await beat(node, HOUR)
    await node.close()
    rmSync(join(node.folder, 'signer.json'))
    const copy = scratchFolder()
    cpSync(node.folder, copy, { recursive: true, preserveTimestamps: true })
    const today = [node.folder, copy].map((folder) =>
      openNode(past, { folder, clock: { ahead: DAY + HOUR } }),
    )
    expect(today.map(({ signer }) => signer.hold?.reason)).toEqual([undefined, 'copy'])
    await Promise.all(today.map((each) => each.close()))
  })
})

describe('a header that a member shows', () => {
  it('stops a running signer if it is a later one of its own, and the blocks are then taken', async () => {
    const node = trusting()
    await node.supervisor.start()
    expect(report(node, signedAt(node, 1))).toEqual({ role: 'signing', wants: null })
    expect(report(node, third)).toEqual({ role: 'held', wants: 2 })
    expect(() => node.signer.resume({ abandon: false })).toThrow(/Ask a member/)
    await until(() => node.engineStatus().engine === 'follower')

    const unsigned = { ...second, commit: { ...second.commit, signatures: third.commit.signatures } }
    await expect(node.signer.take(encodeRun([unsigned]))).rejects.toMatchObject({ code: 'invalid_block' })
    expect(await node.signer.take(encodeRun([second, third]))).toBe(true)
    expect(node.signer.hold).toMatchObject({ reason: 'overtaken', height: 3, laterHeight: null })
  })

  it('keeps a block that is being executed from being stored', async () => {
    const node = trusting(DAY)
    const { application } = node
    const finalize = application.finalizeBlock.bind(application)
    vi.spyOn(application, 'finalizeBlock').mockImplementationOnce((...block) => {
      report(node, third)
      return finalize(...block)
    })
    await node.supervisor.start()
    await until(() => node.engineStatus().engine === 'follower')
    expect(node.signer.hold).toMatchObject({ reason: 'overtaken', height: 1 })
    expect(await node.signer.take(encodeRun([second, third]))).toBe(true)
  })

  it('is asked of the providers before the first block, since a disk may have been rolled back', async () => {
    const { folder } = trusting()
    const ask = async (route) => (route === 'commit' ? { result: { signed_header: third } } : alone.ask())
    const node = openNode(chain, { folder, upstream: { ...alone, ask }, clock: { ahead: DAY } })
    onTestFinished(() => node.close())
    await node.supervisor.start()
    expect(node.signer.hold).toMatchObject({ reason: 'overtaken', height: 1, laterHeight: 3 })
  })

  it('gives back a last block that holds no transaction', async () => {
    const node = trusting()
    report(node, second)
    await node.supervisor.start()
    await until(() => node.signer.hold.height === 2)
  })

  it('gives back that block although a stranger shows a false one for its height', async () => {
    const node = trusting()
    report(node, second)
    report(node, { ...second, commit: { ...second.commit, signatures: third.commit.signatures } })
    await node.supervisor.start()
    await until(() => node.signer.hold.height === 2)
  })

  it.each([
    [
      "another block's signature",
      () => ({ ...third, commit: { ...third.commit, signatures: second.commit.signatures } }),
    ],
    ['a changed date', () => ({ ...third, header: { ...third.header, time: third.header.time + 1n } })],
    ['no signature', () => ({ ...third, commit: { ...third.commit, signatures: [] } })],
  ])('stops nothing if it has %s', (_, forge) => {
    expect(report(trusting(), forge())).toEqual({ role: 'signing', wants: null })
  })

  it('of another history stops it, and no longer once the operator has kept this one', async () => {
    const node = trusting()
    await beat(node, 2.5 * HOUR)
    for (const signed of [second, third, rival]) {
      const { role, wants } = report(node, signed)
      expect([role, wants, node.signer.hold.reason]).toEqual(['held', null, 'forked'])
    }
    node.signer.resume({ abandon: false })
    expect([second, third, rival].map((signed) => report(node, signed).role)).not.toContain('held')
  })

  it.each([
    ['a member', async (node) => expect(await node.signer.take(encodeRun([third]))).toBe(true)],
    ['its header', (node) => (report(node, third), until(() => node.application.last.height === 3))],
  ])('of another history does not keep it from taking the rest of its own, from %s', async (_, give) => {
    const node = trusting()
    report(node, second)
    await node.supervisor.start()
    await until(() => node.application.last.height === 2)
    report(node, rival)
    expect(report(node, third)).toEqual({ role: 'held', wants: 3 })
    await give(node)
    expect(node.signer.hold).toMatchObject({ reason: 'forked', height: 3 })
  })

  it('still stops it after blocks were given up while the clock was a year ahead', () => {
    const node = open(copyOf(early), 365 * DAY)
    node.signer.resume({ abandon: true })
    node.clock.ahead = 0
    expect(report(node, second).role).toBe('held')
  })
})

describe('a copy that has caught up', () => {
  const claim = (tag) => ({ tag: new Uint8Array(8).fill(tag), height: 3, hash: third.commit.blockId.hash })

  it.each([
    ['carries on if all is well', {}, true],
    ['waits if it lies elsewhere than its original', { isElsewhere: true }, false],
    ['waits if no member saw the original stop', { signer: 'unknown' }, false],
    ['waits if a member hears another signer', { isRivalHeard: true }, false],
    ['waits if a full copy has not reported', { copies: 2 }, false],
    ['waits if it was given no block, since anyone can say that it lacks none', { end: 1 }, false],
    ['waits if it votes under CometBFT, and may have voted on the next block', { engine: 'cometbft' }, false],
    ['waits until members have had time to connect', { waited: 20_000 }, false],
  ])(
    '%s',
    async (
      _,
      {
        isElsewhere,
        isRivalHeard,
        signer = 'lost',
        copies = 1,
        waited = 35_000,
        end = 3,
        engine = 'embedded',
      },
      resumes,
    ) => {
      const signed = new SignedChain({ engine })
      signed.idle(3)
      const original = openNode(signed)
      await applyBlocks(original.application, blocksOf(signed, 1, 1))
      for (let tag = 0; tag < copies; tag++) report(original, signed.signed[1], { copy: claim(tag) })
      await original.signer.engine(new AbortController().signal, async () => undefined)
      await original.close()
      const copy = copyOf(original.folder)
      rmSync(original.folder, { recursive: true })

      const node = openNode(signed, { folder: isElsewhere ? copy : copyOf(copy, original.folder) })
      onTestFinished(() => node.close())
      report(node, signed.signed[end], { signer, copy: claim(0) })
      if (isRivalHeard) report(node, signed.signed[end], { signer: 'heard' })
      node.clock.ahead += waited
      await node.supervisor.start()
      await node.signer.take(encodeRun(blocksOf(signed, 2)))
      // It looks at its hold again right after taking blocks, with nothing else to wait for.
      await new Promise(setImmediate)
      expect([node.application.last.height, node.signer.hold === null]).toEqual([end, resumes])
    },
  )
})

describe('the clock', () => {
  it("may leap 30 days, and further only on the operator's word, which covers one leap", async () => {
    const node = trusting()
    await beat(node, 30 * DAY - MINUTE)
    node.clock.ahead += 30 * DAY + HOUR
    await node.supervisor.start()
    expect([node.engineStatus().engine, node.signer.hold.reason]).toEqual(['follower', 'clock'])
    node.signer.resume({ abandon: true })
    await until(() => node.application.last.height === 3)
    node.clock.ahead += 365 * DAY
    await until(() => node.engineStatus().engine === 'follower')
    expect([node.application.last.height, node.signer.hold.reason]).toEqual([3, 'clock'])
  })

  it('is warned of when most connected members contradict it, and their clocks stop nothing', () => {
    const node = trusting()
    const says = (behind, client) => report(node, signedAt(node, 1), { clock: node.now() - behind }, client)
    const clients = [0, 1].map(() => ({ isGone: false, chargeHeavy() {} }))
    says(0)
    says(400 * DAY, clients[0])
    expect(node.signer.clockWarning).toBeNull()
    expect(says(400 * DAY, clients[1]).role).toBe('signing')
    expect(node.signer.clockWarning).toMatch(/400 days ahead of those of 2 connected members/)
    clients[0].isGone = true
    expect(node.signer.clockWarning).toBeNull()
  })
})

describe('a signer that stands by', () => {
  it('goes on doing so when it is shown a fork, until the word is given', async () => {
    const node = trusting()
    await beat(node, HOUR / 2)
    node.signer.standBy()
    report(node, rival)
    expect(node.signer).toMatchObject({ standsBy: true, hold: { reason: 'forked' } })
    node.signer.resume({ abandon: true })
    expect(node.signer).toMatchObject({ standsBy: false, hold: null })
  })

  it('waits for every copy to report again when it is recalled', () => {
    const node = trusting()
    const reportCopy = () => report(node, signedAt(node, 1), { copy: { tag: new Uint8Array(8) } })
    reportCopy()
    node.signer.standBy()
    node.signer.recall()
    expect(node.signer).toMatchObject({ hasHeardAllCopies: false, hold: { reason: 'recovered' } })
    reportCopy()
    expect(node.signer.hasHeardAllCopies).toBe(true)
  })
})
