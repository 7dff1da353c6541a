import { formatCount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { parseJson } from '../../../shared/json.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import type { Rules } from '../../ledger/rules-versions.ts'
import { checkDoubleSigning, writeFork } from '../../verifier/kinds/double-signing.ts'
import { type Fault, MISMATCHES } from '../../verifier/kinds/fault-proof.ts'
import { PROOF_JSON } from '../../verifier/proof-file.ts'
import type { Alarm, TrustFiles } from '../store/trust-files.ts'

const ADVICE = 'Sotto has stopped following this network and will not pay.'
const SHARE = 'Save the evidence and send it to the other members.'

function withheldAlarm(height: number): Alarm {
  const message = `The validators signed block ${formatCount(height)}, but no provider will give it, so it cannot be audited. They may be hiding a fraud. Any member sees the same by turning on audit mode.`
  return { kind: 'withheld', height, message, hasEvidence: false }
}

const SECOND_HISTORY = `This network's computer has signed a second history, which may lack recent payments. That usually means that it was put back from an old copy. ${ADVICE} Ask the founder for a new invite, then choose "Review" in the window or run "sotto network accept-history".`

/** A file that was found valid has a signer in common. */
const isByOneSigner = (blocks: LightBlock[]) => blocks.every(({ validators }) => validators.length === 1)

function forkMessage(blocks: [LightBlock, LightBlock]): string {
  if (isByOneSigner(blocks)) return SECOND_HISTORY
  const height = Math.min(...blocks.map(({ header }) => header.height))
  return `The validators signed two different histories by block ${formatCount(height)}, so members may be shown different ledgers. ${ADVICE} ${SHARE}`
}

function rivalsIn(evidence: Uint8Array | undefined): LightBlock[] | undefined {
  try {
    const finding = checkDoubleSigning(parseJson(new TextDecoder().decode(evidence), PROOF_JSON))
    return finding.valid && finding.blocks && isByOneSigner(finding.blocks) ? finding.blocks : undefined
  } catch {
    return undefined
  }
}

/**
 * Why the network can no longer be trusted. A halt lasts, across restarts, until the network is left or, where
 * one signer began a second history, until the member accepts one.
 */
export class Alarms {
  readonly #files: TrustFiles
  readonly #onChange: () => void
  #withheld: Alarm | undefined
  #rivals: LightBlock[] | undefined

  constructor(files: TrustFiles, onChange: () => void) {
    this.#files = files
    this.#onChange = onChange
    this.#readRivals()
  }

  get halt(): Alarm | undefined {
    return this.#files.halt
  }

  get current(): Alarm | undefined {
    return this.#rivals ? { ...this.halt!, canAccept: true } : (this.halt ?? this.#withheld)
  }

  /** The two blocks behind a halt for one signer's second history. Undefined for any other halt. */
  get rivals(): LightBlock[] | undefined {
    return this.#rivals
  }

  assertNotHalted(): void {
    if (this.halt) throw new SottoError('halted', this.halt.message)
  }

  fork(ours: LightBlock, theirs: LightBlock): void {
    if (this.halt) return
    const height = Math.min(ours.header.height, theirs.header.height)
    const message = forkMessage([ours, theirs])
    this.#raise({ kind: 'fork', height, message, hasEvidence: true }, writeFork(ours, theirs))
  }

  /** False if it adds nothing to the present halt. */
  fraud({ height, mismatch }: Fault, file: Uint8Array): boolean {
    if (this.halt?.kind === 'fraud' && this.halt.hasEvidence && this.halt.height <= height) return false
    const where = height === 0 ? 'the genesis' : `block ${formatCount(height)}`
    const message = `The validators signed ${MISMATCHES[mismatch]} for ${where}. Nothing from there on can be trusted. ${ADVICE} ${SHARE}`
    this.#raise({ kind: 'fraud', height, message, hasEvidence: true }, file)
    return true
  }

  /** The signed stream no longer begins with what was verified before. */
  rewritten(height: number): void {
    if (this.halt) return
    const message = `The validators signed a ledger at block ${formatCount(height)} that changes payments verified earlier. ${ADVICE} Audit mode can make a proof for the other members.`
    this.#raise({ kind: 'fraud', height, message, hasEvidence: false }, undefined)
  }

  /** A signed state leaves out later rules that the audit saw voted in. */
  rulesDenied({ version, from }: Rules): void {
    if (this.halt) return
    const message = `The validators voted in version ${version} of the rules from block ${formatCount(from)}, then signed a ledger that denies it. Nothing from there on can be audited or trusted. ${ADVICE} Any member sees the same by turning on audit mode.`
    this.#raise({ kind: 'fraud', height: from, message, hasEvidence: false }, undefined)
  }

  /** Halts nothing, and ends when the block arrives. */
  withheld(height: number | undefined): void {
    if (height === this.#withheld?.height) return
    this.#withheld = height === undefined ? undefined : withheldAlarm(height)
    this.#onChange()
  }

  evidence() {
    const bytes = this.halt?.hasEvidence ? this.#files.evidence() : undefined
    if (!this.halt || !bytes) throw new SottoError('no_evidence', 'There is no alarm with evidence to save.')
    const kind = this.halt.kind === 'fork' ? 'double-signing' : 'fault-proof'
    return { name: `${kind}-${this.halt.height}.json`, bytes }
  }

  #raise(alarm: Alarm, evidence: Uint8Array | undefined): void {
    try {
      this.#files.saveHalt(alarm, evidence)
    } finally {
      this.#readRivals()
      this.#onChange()
    }
  }

  #readRivals(): void {
    const isFork = this.halt?.kind === 'fork' && this.halt.hasEvidence
    this.#rivals = isFork ? rivalsIn(this.#files.evidence()) : undefined
  }
}
