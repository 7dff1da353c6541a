// The auditor's own ledger: the state that re-executing every block gives.
import { randomBytes } from '@noble/hashes/utils.js'
import type Database from 'better-sqlite3'
import { laterRules, replayBlock, type Rules } from '../../ledger/block.ts'
import type { WholeBlock } from '../../ledger/consensus/block.ts'
import { executionInput } from '../../ledger/consensus/execution-input.ts'
import { mismatchOf } from '../../ledger/consensus/fault-proof.ts'
import type { Header } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { decodeGenesis } from '../../ledger/genesis/genesis.ts'
import { startChain } from '../../ledger/genesis/start.ts'
import { OVERVIEW_KEYS, validatorKeys } from '../../ledger/overview.ts'
import { memoryState } from '../../ledger/state/memory-state.ts'
import { appHashOf, type Snapshot } from '../../ledger/state/snapshot.ts'
import { STATE_SCHEMA, StateStore } from '../../ledger/state/state-store.ts'
import { recordWitness } from '../../ledger/state/witness.ts'
import { WorkingState } from '../../ledger/state/working-state.ts'
import { cacheDamaged, withCache } from './cache.ts'

const SCHEMA = `${STATE_SCHEMA}
  CREATE TABLE audited (id INTEGER PRIMARY KEY, height INTEGER NOT NULL) STRICT`

/** Something to execute, and the verified header that states its result. */
export type AuditStep = ({ block: WholeBlock } | { genesis: Uint8Array }) & { next: Header }

export interface AuditProgress {
  /** The last block found right: 0 is the genesis, and −1 nothing yet. */
  height: number
  appHash: Uint8Array
  /** Set if the step after `height` is wrong. The genesis needs no witness. */
  fault?: { witness: Uint8Array | undefined }
  /** Set if the block after `height` runs under rules that this release cannot execute. */
  laterRules?: Rules
}

function execute(before: Snapshot, step: AuditStep): WorkingState {
  if ('genesis' in step) {
    const state = memoryState()
    startChain(state, decodeGenesis(step.genesis), randomBytes)
    return state
  }
  if (!sameBytes(appHashOf(before), step.block.header.appHash)) throw cacheDamaged()
  const state = new WorkingState(before)
  replayBlock(state, executionInput(step.block), randomBytes)
  return state
}

/** It also covers the public records, so that a light node that halts can show them as they last truly were. */
const witnessOf = (before: Snapshot, block: WholeBlock, next: Header) =>
  recordWitness(before, (state) => {
    for (const key of [...OVERVIEW_KEYS, ...validatorKeys(state)]) state.get(key)
    replayBlock(state, executionInput(block), randomBytes)
    mismatchOf(state, next, block)
  }).witness

/** Before the genesis there is no state to name any. */
const rulesAfter = (snapshot: Snapshot, height: number) =>
  height < 0 ? undefined : laterRules(new WorkingState(snapshot), height + 1)

function run(database: Database.Database, steps: AuditStep[]): AuditProgress {
  const store = new StateStore(database)
  let height = database.prepare<[], number>('SELECT height FROM audited').pluck().get() ?? -1
  let fault: AuditProgress['fault']
  for (const step of steps) {
    const before = store.latest()
    if (step.next.height !== height + 2 || rulesAfter(before, height)) break
    const state = execute(before, step)
    if (mismatchOf(state, step.next, 'block' in step ? step.block : undefined)) {
      fault = { witness: 'block' in step ? witnessOf(before, step.block, step.next) : undefined }
      break
    }
    store.save(++height, state.snapshot())
  }
  database.prepare('REPLACE INTO audited VALUES (1, ?)').run(height)
  const reached = store.latest()
  return { height, appHash: appHashOf(reached), fault, laterRules: rulesAfter(reached, height) }
}

/** Executes the steps in order, up to the first wrong one. With no steps it only says where the audit stands. */
export const auditBlocks = ({ path, steps }: { path: string; steps: AuditStep[] }): AuditProgress =>
  withCache(path, SCHEMA, (database) => database.transaction(run)(database, steps))
