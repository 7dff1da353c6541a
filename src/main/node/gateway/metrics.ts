import type { ServedNode } from '../served-node.ts'

/** Counts requests, and writes the node's figures in Prometheus's text format. */
export class Metrics {
  readonly #node: ServedNode
  readonly #requests = new Map<string, number>()
  connections = 0

  constructor(node: ServedNode) {
    this.#node = node
  }

  /** `outcome` is one of our own error codes, so there are few of them. */
  countRequest(surface: 'jsonrpc' | 'rest' | 'graphql', outcome = 'ok'): void {
    const labels = `{surface="${surface}",outcome="${outcome}"}`
    this.#requests.set(labels, (this.#requests.get(labels) ?? 0) + 1)
  }

  text(): string {
    const { archive, last, mempool } = this.#node.application
    const state = this.#node.application.state()
    const gauges: [string, string, number][] = [
      ['block_height', 'The newest signed block.', archive.height],
      ['block_time_seconds', "The newest block's time.", last.time / 1000],
      ['engine_healthy', '1 unless the engine has a problem.', this.#node.engineStatus().problem ? 0 : 1],
      ['validators', 'The size of the active set.', this.#node.application.signersAt(last.height + 1).length],
      ['stream_entries', 'Transactions and events so far.', state.size('stream')],
      ['notes', 'Notes in both pools.', state.size('nativeNotes') + state.size('tokenNotes')],
      ['mempool_transactions', 'Transactions waiting.', mempool.all.length],
      ['mempool_bytes', 'Their size.', mempool.bytes],
      ['gateway_connections', 'Open connections.', this.connections],
      ['resident_memory_bytes', "This process's memory.", process.memoryUsage.rss()],
    ]
    const family = (name: string, help: string, type: string, samples: Iterable<[string, number]>) => [
      `# HELP sotto_${name} ${help}`,
      `# TYPE sotto_${name} ${type}`,
      ...[...samples].map(([labels, value]) => `sotto_${name}${labels} ${value}`),
    ]
    const lines = gauges.flatMap(([name, help, value]) => family(name, help, 'gauge', [['', value]]))
    return [
      ...lines,
      ...family('gateway_requests_total', 'Requests answered.', 'counter', this.#requests),
      '',
    ].join('\n')
  }
}
