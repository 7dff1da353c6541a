import type { RequestFinalizeBlock, RequestPrepareProposal } from 'cosmjs-types/tendermint/abci/types'
import { ResponseProcessProposal_ProposalStatus, CheckTxType } from 'cosmjs-types/tendermint/abci/types'
import type { Timestamp } from 'cosmjs-types/google/protobuf/timestamp'
import { toErrorData } from '../../../shared/errors.ts'
import { VERSION } from '../../../shared/version.ts'
import { ABSENT } from '../../ledger/consensus/commit.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { proveReads } from '../../ledger/state/witness.ts'
import type { Application, Finalized } from '../application.ts'
import { resultCode } from '../engines/consensus-params.ts'
import type { AbciHandler } from './abci-socket.ts'

/** A block whose time is older than this would misdate its payments. */
const STALE_MS = 5000
const { ACCEPT, REJECT } = ResponseProcessProposal_ProposalStatus

const millisecondsOf = ({ seconds, nanos }: Timestamp) => Number(seconds) * 1000 + Math.floor(nanos / 1e6)

export interface AbciOptions {
  /** CometBFT's first height. */
  initialHeight: number
  now(): number
  onCommit(): void
}

/** Translates CometBFT's requests into calls on the application. */
export function abciHandler(
  application: Application,
  { initialHeight, now, onCommit }: AbciOptions,
): AbciHandler {
  const { store } = application
  let finalized: Finalized | undefined
  let leftOutAt = -1

  /** A proposal that was checked is not executed again when it is decided. */
  async function execute(request: Omit<RequestFinalizeBlock, 'nextValidatorsHash'>) {
    if (finalized && sameBytes(finalized.execution.blockHash, request.hash)) return finalized.execution
    const votes = request.decidedLastCommit.votes.filter(({ blockIdFlag }) => blockIdFlag !== ABSENT)
    const block = {
      height: Number(request.height),
      time: millisecondsOf(request.time),
      transactions: request.txs.map((bytes) => new Uint8Array(bytes)),
      proposer: new Uint8Array(request.proposerAddress),
      signers: votes.map(({ validator }) => new Uint8Array(validator.address)),
      evidence: request.misbehavior.map(({ validator, height }) => ({
        validator: new Uint8Array(validator.address),
        height: Number(height),
      })),
    }
    finalized = await application.finalizeBlock(block, request.hash)
    return finalized.execution
  }

  /** A block's time is when the one before it was voted. Leaving a stale one empty brings a fresh one at once. */
  function propose(request: RequestPrepareProposal): Uint8Array[] {
    const at = { height: Number(request.height), time: millisecondsOf(request.time) }
    const mayLeaveOut = leftOutAt !== at.height - 1
    if (at.height <= application.last.height) return []
    if (now() - at.time <= STALE_MS || !mayLeaveOut || application.mempool.all.length === 0)
      return application.prepareProposal(at)
    leftOutAt = at.height
    return []
  }

  /** Our mempool decides; CometBFT's only gossips. It was rechecked at the commit, so a recheck is a look-up. */
  async function check(bytes: Uint8Array, type: CheckTxType) {
    try {
      if (type === CheckTxType.RECHECK) return { code: application.standingOf(bytes) === 'waiting' ? 0 : 1 }
      await application.checkTx(new Uint8Array(bytes))
      return { code: 0 }
    } catch (error) {
      const { code, message } = toErrorData(error)
      return { code: 1, codespace: code, log: message }
    }
  }

  return async (request) => {
    if (request.echo) return { echo: request.echo }
    if (request.flush) return { flush: {} }
    if (request.checkTx) return { checkTx: await check(request.checkTx.tx, request.checkTx.type) }
    if (request.prepareProposal) return { prepareProposal: { txs: propose(request.prepareProposal) } }
    if (request.processProposal) {
      const { proposedLastCommit, ...block } = request.processProposal
      const { outcomes } = await execute({ ...block, decidedLastCommit: proposedLastCommit })
      return { processProposal: { status: outcomes.every((outcome) => 'id' in outcome) ? ACCEPT : REJECT } }
    }
    if (request.finalizeBlock) {
      const { outcomes, validatorUpdates, appHash } = await execute(request.finalizeBlock)
      return {
        finalizeBlock: {
          appHash,
          txResults: outcomes.map((outcome) => ({ code: resultCode(outcome) })),
          validatorUpdates: validatorUpdates.map(({ consensusKey, power }) => ({
            pubKey: { ed25519: consensusKey },
            power,
          })),
        },
      }
    }
    if (request.commit) {
      application.commit(finalized!, () => (store.engineHeight = finalized!.execution.height))
      finalized = undefined
      onCommit()
      return { commit: {} }
    }
    // After a crash, or a spell as a follower, CometBFT replays from the height that we give it here.
    if (request.info) {
      const height = store.engineHeight
      const lastBlockAppHash = height === 0 ? new Uint8Array() : store.execution(height).appHash
      return { info: { data: 'sotto', version: VERSION, lastBlockHeight: BigInt(height), lastBlockAppHash } }
    }
    if (request.initChain) return { initChain: { appHash: store.execution(initialHeight - 1).appHash } }
    if (request.query) {
      const height = Math.min(Number(request.query.height) || Infinity, application.last.height)
      const witness = proveReads(store.state.at(height), { keys: [request.query.data] })
      const value = application.state(height).get(request.query.data)
      const proofOps = {
        ops: request.query.prove ? [{ type: 'sotto:witness', key: request.query.data, data: witness }] : [],
      }
      return { query: { key: request.query.data, value, height: BigInt(height), proofOps } }
    }
    if (request.listSnapshots) return { listSnapshots: {} }
    if (request.loadSnapshotChunk) return { loadSnapshotChunk: {} }
    throw new Error('CometBFT asked for state sync or vote extensions, which Sotto does not use.')
  }
}
