import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { deleteCache } from '../store/cache.ts'
import type { TrustFiles } from '../store/trust-files.ts'

export const RIVAL_STREAM = 'rival-stream.sqlite'
const CACHES = ['headers.sqlite', 'stream.sqlite', 'audit.sqlite', RIVAL_STREAM]

/** Where a file of the history that was given up at that time is kept. */
export const abandonedPath = (files: TrustFiles, until: number, name: string) =>
  files.path(`abandoned/${until}/${name}`)

export function keepEvidence(files: TrustFiles, until: number): void {
  const kept = abandonedPath(files, until, 'evidence.json')
  mkdirSync(dirname(kept), { recursive: true, mode: 0o700 })
  const evidence = files.evidence()
  // Flushed, since the original is about to be deleted.
  if (evidence) writeFileSync(kept, evidence, { mode: 0o600, flush: true })
}

/**
 * Carries out a recorded acceptance, before any cache is opened. Every step can be repeated, and the record goes
 * last, so a crash changes nothing.
 */
export function finishRollback(files: TrustFiles): void {
  const { accepted } = files.trust
  if (!accepted?.anchor) return
  const { anchor, ...rest } = accepted
  for (const name of CACHES) deleteCache(files.path(name))
  // A fraud may have been proven since.
  if (files.halt?.kind === 'fork' && files.halt.hasEvidence) files.liftHalt()
  files.update({ trusted: anchor, accepted: rest })
}
