import { bytesToHex } from '@noble/hashes/utils.js'
import { expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { startTranscript, Transcript } from './transcript.ts'

test("gives the challenge of Merlin's published example", () => {
  const transcript = new Transcript('test protocol').append('some label', 'some data')
  expect(bytesToHex(transcript.challengeBytes('challenge', 32))).toBe(
    'd5a21972d0d5fe320c0d263fac7fffb8145aa640af6e9bca177c03c7efcf0615',
  )
})

test('a challenge depends on the label, the chain, and how the messages are divided', () => {
  const transcripts = [
    startTranscript('ring', 'a').append('m', 'xy'),
    startTranscript('range', 'a').append('m', 'xy'),
    startTranscript('ring', 'b').append('m', 'xy'),
    startTranscript('ring', 'a').append('mx', 'y'),
    startTranscript('ring', 'a').append('m', 'x').append('m', 'y'),
  ]
  expect(new Set(transcripts.map((transcript) => transcript.challenge('c'))).size).toBe(transcripts.length)
})

test('a clone goes on alone', () => {
  const original = new Transcript('test')
  original.clone().append('m', 'x')
  expect(original.challenge('c')).toBe(new Transcript('test').challenge('c'))
})

test('nonces differ by statement, secret and draw even if the random generator is stuck', () => {
  const stuck = (length) => new Uint8Array(length)
  const sources = [
    new Transcript('one').nonces([1n], stuck),
    new Transcript('two').nonces([1n], stuck),
    new Transcript('one').nonces([2n], stuck),
    new Transcript('one').nonces([1n], seededRandom('nonces')),
  ]
  expect(new Set(sources.flatMap((nonce) => [nonce(), nonce()])).size).toBe(8)
})
