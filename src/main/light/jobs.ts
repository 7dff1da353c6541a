import { randomBytes } from '@noble/hashes/utils.js'
import { hasCode } from '../../shared/errors.ts'
import { JsonError, parseJson } from '../../shared/json.ts'
import { checkFaultProof } from '../verifier/kinds/fault-proof.ts'
import { LaterProof, PROOF_JSON, refuted } from '../verifier/proof-file.ts'
import type { Genesis } from '../ledger/genesis/genesis.ts'
import { checkGenesis } from '../ledger/genesis/start.ts'
import { traceRun } from './headers/run-trace.ts'
import { auditBlocks } from './audit/audit-ledger.ts'
import { storePage } from './store/stream-writer.ts'

/** For a file from a gateway, where one that cannot be read is false, unless it is a later release's. */
function checkFaultFile(file: Uint8Array) {
  try {
    return checkFaultProof(parseJson(new TextDecoder().decode(file), PROOF_JSON))
  } catch (error) {
    if (error instanceof LaterProof || hasCode(error, 'unsupported_rules'))
      return { ...refuted('It needs a newer Sotto.'), isLater: true }
    if (error instanceof JsonError || hasCode(error, 'unreadable_proof')) return refuted('It cannot be read.')
    throw error
  }
}

/** The light node's heavy work. Inputs and results can be cloned. */
export const lightJobs = {
  storePage,
  traceRun,
  auditBlocks,
  checkFaultFile,
  checkInvitedGenesis: (genesis: Genesis) => checkGenesis(genesis, randomBytes),
}
