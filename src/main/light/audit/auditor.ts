import { hasCode, toErrorData } from '../../../shared/errors.ts'
import type { Header } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { laterRules, type Rules } from '../../ledger/rules-versions.ts'
import {
  asProven,
  type FaultProof,
  MAX_EARLIER_LINKS,
  MAX_LATER_LINKS,
  writeFaultProof,
} from '../../verifier/kinds/fault-proof.ts'
import { timingOf } from '../environment.ts'
import { actOnFault } from '../faults/faults.ts'
import { isBeyondDoubt, signedBlockOf } from '../headers/past.ts'
import { oldHeaders } from '../headers/walk.ts'
import type { Parts } from '../parts.ts'
import type { Gateway } from '../providers/gateway.ts'
import type { Peer } from '../providers/peer.ts'
import { Repeater } from '../repeater.ts'
import { cacheDamaged, deleteCache, isDamage } from '../store/cache.ts'
import { AuditFeed } from './audit-feed.ts'
import type { AuditBatch, AuditProgress, AuditStep } from './audit-ledger.ts'

/** Audit mode: fetches every block that the verified headers name, and executes it again. */
export class Auditor {
  readonly #parts: Parts
  readonly #path: string
  readonly #feed: AuditFeed
  readonly #onProgress: () => void
  readonly #repeater = new Repeater(
    () => this.#attempt(),
    () => Infinity,
  )
  #isOn = false
  #progress: AuditProgress | undefined
  /** The header that signs the state of `#progress`, unless that was read from the disk. */
  #reached: Header | undefined
  #missingSince: number | undefined
  /** The furthest that the audit has come meanwhile. Going over that ground again, on another past, is no progress. */
  #missingAfter = -1
  /** The provider that answered last. */
  #source: Peer | undefined
  /** Those whose blocks gave out or led nowhere, in the order in which they are asked again. */
  #waiting: Peer[] = []
  /** It has reached later rules on the true chain. */
  #hasEnded = false

  constructor(parts: Parts, path: string, onProgress: () => void) {
    this.#parts = parts
    this.#path = path
    this.#feed = new AuditFeed(parts)
    this.#onProgress = onProgress
    this.#repeater.start()
  }

  /** Null while it is off. */
  get height(): number | null {
    return this.#isOn ? Math.max(0, this.#progress?.height ?? 0) : null
  }

  /** Whether our own execution has reached the state that this header signs. */
  vouchesFor({ height, appHash }: Header): boolean {
    const progress = this.#isOn ? this.#progress : undefined
    return progress !== undefined && (progress.height >= height - 1 || sameBytes(progress.appHash, appHash))
  }

  switch(isOn: boolean): void {
    this.#isOn = isOn
    if (isOn) return
    this.#setMissing(false)
    this.#feed.forget()
  }

  /** Call only once a provider has answered, so that being offline never passes for a withheld block. */
  trigger(): void {
    if (this.#isOn) this.#repeater.trigger()
  }

  close(): Promise<void> {
    this.#isOn = false
    return this.#repeater.stop()
  }

  async #attempt(): Promise<void> {
    try {
      await this.#catchUp()
    } catch (error) {
      if (!this.#isOn || hasCode(error, 'unsupported_rules')) return
      if (hasCode(error, 'no_provider')) return this.#setMissing(true)
      this.#parts.env.log.error({ error: toErrorData(error) }, 'The audit was interrupted')
      if (!isDamage(error)) return
      deleteCache(this.#path)
      this.#progress = this.#reached = undefined
    }
  }

  async #catchUp(): Promise<void> {
    const { chain, alarms } = this.#parts
    while (this.#isOn && !alarms.halt?.hasEvidence) {
      const progress = this.#progress ?? (await this.#execute([]))
      const next = progress.height + 1
      if (progress.laterRules && next <= chain.trusted.height)
        return this.#stopAt(progress.laterRules, progress)
      if (next >= chain.trusted.height) return this.#feed.forget()
      const batch = await this.#ask((gateway) => this.#feed.from(next, gateway))
      if (!this.#isOn) return this.#feed.forget()
      const { height, reached, fault } = await this.#execute(batch)
      this.#reached = reached ?? this.#reached
      if (height >= next && height > this.#missingAfter) this.#setMissing(false)
      if (fault) return this.#proveFault(fault.step, fault.witness)
    }
  }

  /** Asks providers in rotation, so that one with a false past cannot keep the audit from the true one. */
  #ask<T>(work: (gateway: Gateway) => Promise<T>): Promise<T> {
    const { providers } = this.#parts
    const peers = providers.usable().sort((a, b) => this.#waiting.indexOf(a) - this.#waiting.indexOf(b))
    return providers.useAny((gateway, peer) => {
      this.#source = peer
      return work(gateway).catch((error: unknown) => {
        this.#demoteSource()
        throw error
      })
    }, peers)
  }

  #demoteSource(): void {
    const source = this.#source
    if (source) this.#waiting = [...this.#waiting.filter((peer) => peer !== source), source]
  }

  /** Below a hand-over, a retired key could have written the blocks that led to this state. */
  async #isTrueState({ height, appHash }: AuditProgress): Promise<boolean> {
    if (this.#reached && (await isBeyondDoubt(this.#parts, this.#reached))) return true
    this.#demoteSource()
    const header = (
      await this.#ask((gateway) => oldHeaders(this.#parts, gateway, height + 1, height + 1))
    )[0]!
    if (sameBytes(header.appHash, appHash)) return isBeyondDoubt(this.#parts, header)
    // This provider tells of another past, so the audit begins again on that.
    this.#setMissing(true)
    throw cacheDamaged()
  }

  async #stopAt(later: Rules, progress: AuditProgress): Promise<void> {
    const { alarms, replica, rules } = this.#parts
    this.#hasEnded ||= await this.#isTrueState(progress)
    this.#setMissing(!this.#hasEnded)
    if (!this.#hasEnded) return
    rules.stopAt(later)
    const { state } = replica
    const isDenied = state && state.height + 1 >= later.from && !laterRules(state.reader, state.height + 1)
    if (isDenied) alarms.rulesDenied(later)
    this.#onProgress()
  }

  async #execute(batch: AuditBatch): Promise<AuditProgress> {
    this.#progress = await this.#parts.env.run('auditBlocks', { path: this.#path, batch })
    this.#onProgress()
    return this.#progress
  }

  async #proveFault(wrong: AuditStep, witness: Uint8Array | undefined): Promise<void> {
    const { chain, env } = this.#parts
    const { next } = wrong
    this.#demoteSource()
    const step = await this.#stepOf(wrong, witness)
    const earlier = chain.store.changesBelow(next.height - 1, MAX_EARLIER_LINKS)
    const file = writeFaultProof({
      step,
      result: await signedBlockOf(this.#parts, next),
      links: { earlier, later: await this.#later(next) },
    })
    // Checked as anyone else would, so that a fault of this computer's disk accuses nobody.
    const finding = await env.run('checkFaultFile', file)
    if (!finding.valid) throw cacheDamaged()
    if (await actOnFault(this.#parts, finding, file)) return this.#onProgress()
    // The blocks lie below a hand-over and lead to nothing that we trust, so the true ones are still missing.
    chain.store.forgetUnanchored()
    this.#setMissing(true)
  }

  async #stepOf(wrong: AuditStep, witness: Uint8Array | undefined): Promise<FaultProof['step']> {
    if ('genesis' in wrong) return { of: 'genesis', genesis: wrong.genesis }
    const signed = await signedBlockOf(this.#parts, wrong.block.header)
    return { of: 'block', signed, block: asProven(wrong.block, signed), witness: witness! }
  }

  /** A proof without them is still a proof. */
  async #later({ height }: Header): Promise<Header[]> {
    const { chain, providers } = this.#parts
    const last = Math.min(height + MAX_LATER_LINKS, chain.trusted.height)
    if (last === height) return []
    return providers.useAny((gateway) => oldHeaders(this.#parts, gateway, height + 1, last)).catch(() => [])
  }

  #setMissing(isMissing: boolean): void {
    const { alarms, env, providers } = this.#parts
    this.#missingSince = isMissing && this.#isOn ? (this.#missingSince ?? performance.now()) : undefined
    this.#missingAfter = isMissing ? Math.max(this.#missingAfter, this.#progress?.height ?? -1) : -1
    if (this.#missingSince === undefined) return alarms.withheld(undefined)
    const isOverdue = performance.now() - this.#missingSince >= timingOf(env).withheld
    if (isOverdue || providers.usable().length === 0) alarms.withheld(Math.max(1, this.height! + 1))
  }
}
