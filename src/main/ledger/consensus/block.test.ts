import { describe, expect, it } from 'vitest'
import { readVector, vectorsAbsent } from '../../../../test/support/vectors.ts'
import { ROUTES } from '../gateway-protocol.ts'
import { blockIdOf, bodyMatchesHeader } from './block.ts'
import { PublicKeyJson } from './json.ts'
import { formatTime, parseTime, ZERO_TIME } from './time.ts'
import { addressOf } from './validator-set.ts'
import { flawOf } from './verifier.ts'

const reply = (name) => readVector(`cometbft-rpc/${name}.json`).result

describe.skipIf(vectorsAbsent)('replies of a real CometBFT node', () => {
  const blocks = () => [
    reply('block_at_height_1'),
    reply('block_at_height_10'),
    reply('block_search_evidence').blocks[0],
  ]

  it('gives the same block ids, part sets included', () => {
    for (const json of blocks()) {
      const { block, block_id } = ROUTES.block.result.parse(json)
      expect(bodyMatchesHeader(block)).toBe(true)
      expect(blockIdOf(block)).toEqual(block_id)
      expect(bodyMatchesHeader({ ...block, transactions: [Uint8Array.of(1)] })).toBe(false)
    }
  })

  it('writes blocks and commits back as it read them', () => {
    for (const [name, route] of [
      ['block_at_height_1', ROUTES.block],
      ['block_at_height_10', ROUTES.block],
      ['commit_at_height_10', ROUTES.commit],
    ]) {
      expect(route.result.encode(route.result.parse(reply(name)))).toEqual(reply(name))
    }
    const withEvidence = ROUTES.block.result.parse(blocks()[2])
    expect(ROUTES.block.result.parse(ROUTES.block.result.encode(withEvidence))).toEqual(withEvidence)
  })

  it('accepts its commit, and no other round of it', () => {
    const { header, commit } = ROUTES.commit.result.parse(reply('commit_at_height_10')).signed_header
    const consensusKey = PublicKeyJson.parse(reply('status').validator_info.pub_key)
    const validators = [{ id: addressOf(consensusKey), consensusKey, power: 10n }]
    expect(flawOf({ header, commit, validators, nextValidators: validators })).toBeUndefined()
    expect(
      flawOf({ header, commit: { ...commit, round: 1 }, validators, nextValidators: validators }),
    ).toMatch(/signatures is false/)
  })
})

it('reads and writes times as Go does', () => {
  for (const text of ['0001-01-01T00:00:00Z', '2024-09-13T15:58:27.05956617Z', '2024-09-13T15:58:20Z']) {
    expect(formatTime(parseTime(text))).toBe(text)
  }
  expect(parseTime('0001-01-01T00:00:00Z')).toBe(ZERO_TIME)
  expect(['2024-02-30T00:00:00Z', '2024-02-01', ''].map(parseTime)).toEqual([undefined, undefined, undefined])
})
