import { createHash } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import { leadsThroughDht } from '../../../shared/invite-link.ts'
import { formatInvite, inviteCode, parseInvite } from './invite.ts'

const anchor = {
  chainId: 'co-op',
  genesisHash: new Uint8Array(32),
  height: 7,
  headerHash: new Uint8Array(32),
}
const local = { ...anchor, providers: ['ws://192.168.1.2:7420'] }
const far = { ...anchor, providers: [`dht:${'ab'.repeat(32)}@relay.example.org:49737`] }

const bodyOf = (link) => Buffer.from(link.split('/').at(-1), 'base64url').subarray(0, -4)

function withVersion(invite, version) {
  const body = bodyOf(formatInvite(invite)).fill(version, 0, 1)
  const checksum = createHash('sha256').update(body).digest().subarray(0, 4)
  return `sotto://join/${Buffer.concat([body, checksum]).toString('base64url')}`
}

describe("an invite's version", () => {
  it('is 2 only if it names the DHT, and does not change its code', () => {
    const links = [local, far].map(formatInvite)
    expect(links.map((link) => bodyOf(link)[0])).toEqual([1, 2])
    expect(links.map(parseInvite)).toEqual([local, far])
    expect(inviteCode(far)).toBe(inviteCode(local))
  })

  it('tells the reader beforehand whether the DHT will be touched', () => {
    const wrapped = `Join us: ${formatInvite(far).replace(/.{14}/g, '$&\n')}`
    const texts = [formatInvite(far), wrapped, formatInvite(local), 'sotto://join/A', '']
    expect(texts.map(leadsThroughDht)).toEqual([true, true, false, false, false])
    expect(() => parseInvite(withVersion(far, 1))).toThrow(/malformed/)
    expect(() => parseInvite(withVersion(far, 3))).toThrow(/newer release/)
  })
})
