// The auditor's own ledger: the state that re-executing every block gives.
import { randomBytes } from '@noble/hashes/utils.js'
import type Database from 'better-sqlite3'
import { replayBlock } from '../../ledger/block.ts'
import { expandRun } from '../../ledger/consensus/block-run.ts'
import type { WholeBlock } from '../../ledger/consensus/block.ts'
import { executionInput } from '../../ledger/consensus/execution-input.ts'
import type { Header } from '../../ledger/consensus/header.ts'
import { Lull } from '../../ledger/consensus/lull.ts'
import { validatorKeys } from '../../ledger/features/staking/validator-views.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { decodeGenesis } from '../../ledger/genesis/genesis.ts'
import { startChain } from '../../ledger/genesis/start.ts'
import { OVERVIEW_KEYS } from '../../ledger/overview.ts'
import { laterRules, type Rules } from '../../ledger/rules-versions.ts'
import { memoryState } from '../../ledger/state/memory-state.ts'
import { appHashOf, type Snapshot } from '../../ledger/state/snapshot.ts'
import { STATE_SCHEMA, StateStore } from '../../ledger/state/state-store.ts'
import { recordWitness } from '../../ledger/state/witness.ts'
import { WorkingState } from '../../ledger/state/working-state.ts'
import { mismatchOf } from '../../verifier/kinds/fault-proof.ts'
import { cacheDamaged, withCache } from '../store/cache.ts'

const SCHEMA = `${STATE_SCHEMA}
  CREATE TABLE audited (id INTEGER PRIMARY KEY, height INTEGER NOT NULL) STRICT`

/** Something to execute, and the verified header that states its result. */
export type AuditStep = ({ block: WholeBlock } | { genesis: Uint8Array }) & { next: Header }

/** The steps themselves, or a run whose headers are verified up to height `last`. */
export type AuditBatch = AuditStep[] | { run: Uint8Array; last: number }

export interface AuditProgress {
  /** The last block found right: 0 is the genesis, and −1 nothing yet. */
  height: number
  appHash: Uint8Array
  /** The header that signs that state, if this batch led to it. */
  reached?: Header
  /** Set if the step after `height` is wrong. The genesis needs no witness. */
  fault?: { step: AuditStep; witness: Uint8Array | undefined }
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

function stepsOf(batch: AuditBatch): AuditStep[] {
  if (Array.isArray(batch)) return batch
  const blocks = expandRun(batch.run).flatMap(({ block }) => (block.header.height <= batch.last ? block : []))
  return blocks.slice(1).map(({ header }, i) => ({ block: blocks[i]!, next: header }))
}

function run(database: Database.Database, steps: AuditStep[]): AuditProgress {
  const store = new StateStore(database)
  let height = database.prepare<[], number>('SELECT height FROM audited').pluck().get() ?? -1
  let reached: Header | undefined
  let fault: AuditProgress['fault']
  /** Of the state that the last step led to, which this step's header has been found to name. */
  let lull: Lull | undefined
  for (const step of steps) {
    if (step.next.height !== height + 2) break
    const block = 'block' in step ? step.block : undefined
    if (!(block && lull?.isIdle(block) && lull.agreesWith(step.next, block))) {
      const before = store.latest()
      if (rulesAfter(before, height)) break
      const state = execute(before, step)
      if (mismatchOf(state, step.next, block)) {
        fault = { step, witness: block && witnessOf(before, block, step.next) }
        break
      }
      store.save(height + 1, state.snapshot())
      lull = new Lull(state)
    }
    height++
    reached = step.next
  }
  database.prepare('REPLACE INTO audited VALUES (1, ?)').run(height)
  const latest = store.latest()
  return { height, appHash: appHashOf(latest), reached, fault, laterRules: rulesAfter(latest, height) }
}

/** Executes the steps in order, up to the first wrong one. With no steps it only says where the audit stands. */
export const auditBlocks = ({ path, batch }: { path: string; batch: AuditBatch }): AuditProgress =>
  withCache(path, SCHEMA, (database) => database.transaction(run)(database, stepsOf(batch)))
