// The work that the benchmark times: real notes and transactions, through the functions that the app calls.

import { randomBytes as random } from 'node:crypto'
import { deriveAddress, randomAddress } from '../src/main/crypto/addresses.ts'
import { proveAmounts, verifyAmounts } from '../src/main/crypto/amount-proof.ts'
import { commit, NATIVE_ASSET } from '../src/main/crypto/commitment.ts'
import { encodePoint } from '../src/main/crypto/group.ts'
import { keysFromSecret, networkKeys } from '../src/main/crypto/keys.ts'
import { makeNote } from '../src/main/crypto/note.ts'
import { randomScalar } from '../src/main/crypto/scalar.ts'
import { scanNotes } from '../src/main/crypto/scan.ts'
import { startTranscript } from '../src/main/crypto/transcript.ts'
import { RING_SIZE, RULES_VERSION } from '../src/main/ledger/limits.ts'
import { checkProofs } from '../src/main/ledger/transaction/proof-check.ts'
import { proveTransaction } from '../src/main/ledger/transaction/prover.ts'

const CHAIN = 'benchmark'
const BATCH = 64
const AMOUNT = 1_000_000n

const { spendKey, viewKey } = keysFromSecret(random(32))
const keys = networkKeys(viewKey, CHAIN)
const ours = deriveAddress(keys, { account: 0, index: 0 })
const theirs = randomAddress(CHAIN, random)

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))

function noteTo(address) {
  const place = { context: random(32), position: 0 }
  const contents = { amount: AMOUNT, asset: NATIVE_ASSET, tagBlinding: 0n, memo: '' }
  return { ...makeNote(address, contents, place, random).note, ...place }
}

/** No note is in two rings, so no cache could help. */
function spend() {
  const index = random(1)[0] % RING_SIZE
  const ring = times(RING_SIZE, (i) => ({ ...noteTo(i === index ? ours : theirs), index: i }))
  return { note: scanNotes(keys, [ring[index]])[0], index, ring }
}

function transactionTask() {
  const spends = [spend(), spend()]
  const payments = [theirs, ours].map((address) => ({ address, amount: AMOUNT - 1n, memo: '' }))
  const draft = { expiresAt: 1, fee: 2n, native: { spends, payments } }
  const { bytes } = proveTransaction(draft, { keys, spendKey }, { random })
  return { chainId: CHAIN, rules: RULES_VERSION, bytes, rings: [spends.map(({ ring }) => ring)] }
}

function amountCase() {
  const openings = [7n, 2n ** 40n].map((amount) => ({ amount, mask: randomScalar(random) }))
  const commitments = openings.map(({ amount, mask }) => encodePoint(commit(NATIVE_ASSET, amount, mask)))
  const statement = { transcript: startTranscript('range', CHAIN), commitments }
  return { statement, prove: () => proveAmounts(statement, openings, 0n, random) }
}

/** A benchmark of work that failed would mean nothing. */
function expectAll(results, expected) {
  if (results.some((result) => result !== expected)) throw new Error('The timed work gave a wrong answer.')
}

function inTurn(items) {
  let next = 0
  return () => items[next++ % items.length]
}

/** Each entry's `run` does `units` of its work. */
export function prepareWork() {
  const foreignNotes = times(1024, () => noteTo(theirs))
  const tasks = times(BATCH, transactionTask)
  const cases = times(BATCH, amountCase)
  const claims = cases.map(({ statement, prove }) => ({ ...statement, proof: prove() }))
  const [nextTask, nextCase, nextClaim] = [tasks, cases, claims].map(inTurn)
  return {
    scan: { units: foreignNotes.length, run: () => expectAll(scanNotes(keys, foreignNotes), undefined) },
    verify: { units: 1, run: () => expectAll(checkProofs([nextTask()], random), true) },
    verifyBatch: { units: BATCH, run: () => expectAll(checkProofs(tasks, random), true) },
    prove: { units: 1, run: () => nextCase().prove() },
    verifyRange: { units: 1, run: () => expectAll(verifyAmounts([nextClaim()], random), true) },
    verifyRangeBatch: { units: BATCH, run: () => expectAll(verifyAmounts(claims, random), true) },
  }
}
