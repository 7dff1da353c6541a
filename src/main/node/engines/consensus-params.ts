import { ExecTxResult } from 'cosmjs-types/tendermint/abci/types'
import { HashedParams } from 'cosmjs-types/tendermint/types/params'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import type { Outcome } from '../../ledger/block.ts'
import { SignerJson } from '../../ledger/consensus/json.ts'
import { formatTime, fromMilliseconds } from '../../ledger/consensus/time.ts'
import { MAX_BLOCK_BYTES } from '../../ledger/limits.ts'
import type { Application } from '../application.ts'

/** The transactions, and room for the header, the last commit and evidence. */
const MAX_WHOLE_BLOCK_BYTES = 2 * MAX_BLOCK_BYTES
const MAX_EVIDENCE_BYTES = 512 * 1024
/** Evidence lapses once it is both this many blocks and the evidence period old. */
const EVIDENCE_BLOCKS = 100

export const CONSENSUS_HASH = sha256(
  HashedParams.encode({ blockMaxBytes: BigInt(MAX_WHOLE_BLOCK_BYTES), blockMaxGas: -1n }).finish(),
)

export const resultCode = (outcome: Outcome) => ('id' in outcome ? 0 : 1)

export const hashResults = (outcomes: Outcome[]) =>
  listRoot(
    outcomes.map((outcome) =>
      ExecTxResult.encode(ExecTxResult.fromPartial({ code: resultCode(outcome) })).finish(),
    ),
  )

export const consensusParams = ({ genesis }: Application) => ({
  block: { max_bytes: `${MAX_WHOLE_BLOCK_BYTES}`, max_gas: '-1' },
  evidence: {
    max_age_num_blocks: `${EVIDENCE_BLOCKS}`,
    max_age_duration: `${fromMilliseconds(genesis.charter.parameters.evidencePeriod)}`,
    max_bytes: `${MAX_EVIDENCE_BYTES}`,
  },
  validator: { pub_key_types: ['ed25519'] },
  version: { app: '0' },
  abci: { vote_extensions_enable_height: '0' },
})

/** CometBFT's genesis for an engine that starts at `height`. It follows from the chain, so all nodes agree on it. */
export function engineGenesis(application: Application, height: number) {
  const before = application.store.execution(height - 1)
  return {
    genesis_time: formatTime(fromMilliseconds(before.time + 1)),
    chain_id: application.chainId,
    initial_height: `${height}`,
    consensus_params: consensusParams(application),
    validators: application.signersAt(height).map((signer) => {
      const { address, pub_key, voting_power } = SignerJson.encode(signer)
      return { address, pub_key, power: voting_power, name: '' }
    }),
    app_hash: Buffer.from(before.appHash).toString('hex').toUpperCase(),
  }
}
