import { expect, it } from 'vitest'
import { FAULT_CHUNK_BYTES as CHUNK, MAX_FAULT_PROOF_BYTES } from '../../ledger/gateway-protocol.ts'
import { Client } from './client.ts'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'
import { TokenBucket } from './throttle.ts'
import { Uploads } from './uploads.ts'

const chunk = new Uint8Array(CHUNK)

/** A connection that uploads a file of so many chunks. `send(i)` sends one of them. */
function sender(
  uploads,
  chunks,
  { allowance = new TokenBucket(), check = async (file) => file.length } = {},
) {
  const client = new Client(allowance)
  return (i) => uploads.receive(client, { size: chunks * CHUNK, offset: i * CHUNK, chunk }, check)
}

it('takes a proof while strangers leave theirs unfinished, or fill the memory', async () => {
  const uploads = new Uploads(() => 0)
  for (let i = 0; i < 10; i++) await sender(uploads, 2)(0)
  const honest = sender(uploads, 5)
  for (const i of [0, 1, 2, 3]) await honest(i)

  // Each of this address's connections holds less than the honest one.
  const allowance = new TokenBucket()
  const greedy = Array.from({ length: LIMITS.uploadBytes / CHUNK }, () => sender(uploads, 2, { allowance }))
  for (const send of greedy) await send(0)
  await expect(greedy[0](1)).rejects.toMatchObject({ code: 'invalid_params' })
  expect(await honest(4)).toBe(5 * CHUNK)
})

it('has room for the largest proof', async () => {
  const count = MAX_FAULT_PROOF_BYTES / CHUNK
  const send = sender(new Uploads(() => 0), count)
  for (let i = 0; i < count - 1; i++) await send(i)
  expect(await send(count - 1)).toBe(MAX_FAULT_PROOF_BYTES)
})

it('keeps an upload whose check has to wait', async () => {
  const uploads = new Uploads(() => 0)
  const verdict = Promise.withResolvers()
  const checks = Array.from({ length: LIMITS.uploadChecks }, () =>
    sender(uploads, 1, { check: () => verdict.promise })(0),
  )
  const send = sender(uploads, 2)
  await send(0)
  await expect(send(1)).rejects.toMatchObject({ code: 'busy' })
  verdict.resolve(false)
  await Promise.all(checks)
  expect(await send(1)).toBe(2 * CHUNK)
})

it('refuses a chunk that is late, out of order or short', async () => {
  let now = 0
  const uploads = new Uploads(() => now)
  const [late, skipping] = [sender(uploads, 3), sender(uploads, 3)]
  await Promise.all([late(0), skipping(0)])
  await expect(skipping(2)).rejects.toMatchObject({ code: 'invalid_params' })
  now = LIMITS.uploadMs + 1
  await expect(late(1)).rejects.toMatchObject({ code: 'invalid_params' })
  const short = { size: 2, offset: 0, chunk: new Uint8Array(1) }
  await expect(uploads.receive(new Client(new TokenBucket()), short)).rejects.toMatchObject({
    code: 'invalid_params',
  })
})
