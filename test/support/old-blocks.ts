// Ways in which a `TestGateway` gives old blocks, or does not.
import { encodeRun } from '../../src/main/ledger/consensus/block-run.ts'
import { blocksOf } from './signed-chain.ts'

const METHOD_NOT_FOUND = -32601

/** Release 0.1.0 gives blocks only one by one. */
export function asReleased(gateway) {
  gateway.lies.block_range = () => {
    throw Object.assign(new Error('Method not found'), { code: METHOD_NOT_FOUND })
  }
  return gateway
}

/** Its runs end before the first block that it holds back. */
export function withholding(gateway, isWithheld) {
  gateway.lies.block = (_, { height }) => {
    if (isWithheld(height)) throw new Error('Pruned.')
  }
  gateway.lies.block_range = ({ newest }, { from, to }) => {
    const blocks = blocksOf(gateway.chain, from, to)
    const end = blocks.findIndex(({ block }) => isWithheld(block.header.height))
    return { run: encodeRun(end < 0 ? blocks : blocks.slice(0, end)), newest }
  }
  return gateway
}
