import type { LightBlock } from '../../ledger/consensus/commit.ts'

/** The blocks that this home's full node has executed. */
export interface OwnLedger {
  height(): number
  hashAt(height: number): Uint8Array | undefined
  block(height: number): LightBlock | undefined
  /** Ends its wait between attempts to fetch more. */
  retryNow(): void
}
