// The part of verification that needs only the files. It runs in a worker.
import { SottoError } from '../../shared/errors.ts'
import type { Random } from '../crypto/random.ts'
import { PROOF_KINDS } from './kinds.ts'
import { readProofText, unreadable } from './proof-text.ts'
import type { Report } from './report.ts'

const unknownKind = (kind: string) =>
  unreadable(`Sotto knows no proof of the kind ${JSON.stringify(kind.slice(0, 40))}. A newer release may.`)

/** Throws an `unreadable…` code at the first file that is no proof. `onFile` may throw to cancel. */
export function checkFiles(files: Uint8Array[], random: Random, onFile?: (done: number) => void): Report[] {
  const checkers = new Map(PROOF_KINDS.map((kind) => [kind.name, kind.checker(random)]))
  const pending = files.map((file, i) => {
    onFile?.(i)
    try {
      const json = readProofText(file)
      const check = checkers.get(json.kind)
      if (!check) throw unknownKind(json.kind)
      return check(json)
    } catch (error) {
      if (files.length === 1 || !(error instanceof SottoError)) throw error
      throw new SottoError(error.code, `File ${i + 1}: ${error.message}`, { field: 'files' })
    }
  })
  const reports = pending.map((report) => report())
  for (const kind of PROOF_KINDS) kind.relate?.(reports)
  return reports
}
