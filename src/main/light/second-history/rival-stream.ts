import type { LightBlock } from '../../ledger/consensus/commit.ts'
import type { Parts } from '../parts.ts'
import type { Gateway } from '../providers/gateway.ts'
import { ProviderError } from '../providers/provider-error.ts'
import { HeaderStore } from '../store/header-store.ts'
import type { StreamStore } from '../store/stream-store.ts'
import { Replica } from '../sync/replica.ts'

/** Makes `stream` all that `block` signs. Like any sync, it tells the provider nothing of a wallet. */
export async function fetchRivalStream(
  { env, rules }: Pick<Parts, 'env' | 'rules'>,
  stream: StreamStore,
  { block, gateway, signal }: { block: LightBlock; gateway: Gateway; signal: AbortSignal },
): Promise<void> {
  const headers = new HeaderStore(':memory:')
  const replica = new Replica({ env, headers, stream, rules, emit() {}, isHalted: () => signal.aborted })
  try {
    // What an earlier look left is kept if this block continues it.
    if (stream.indexAtHeight(block.header.height) < stream.size) stream.empty()
    if (await replica.catchUp(block, gateway)) return
    stream.empty()
    if (!(await replica.catchUp(block, gateway))) throw new ProviderError('down', 'gave a broken ledger')
  } finally {
    headers.close()
  }
}
