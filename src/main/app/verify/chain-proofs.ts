import { formatCount } from '../../../shared/amount.ts'
import type { Random } from '../../crypto/random.ts'
import { checkDoubleSigning } from '../../ledger/consensus/double-signing.ts'
import { checkFaultProof, MISMATCHES } from '../../ledger/consensus/fault-proof.ts'
import { checkLightBlocks } from '../../ledger/consensus/light-blocks.ts'
import { addressOf } from '../../ledger/consensus/validator-set.ts'
import { hexOf } from '../../ledger/fields.ts'
import { refute } from '../../ledger/proofs/proof-fields.ts'
import { facts, falseVerdict, type Findings, type Report } from './report.ts'

export function faultFindings(json: unknown, random: Random): Findings {
  const finding = checkFaultProof(json, random)
  if (!finding.valid) refute(finding.reason)
  const { chainId, height, mismatch, genesisHash } = finding
  return {
    proves: [
      `The validators named in this file signed ${MISMATCHES[mismatch]} for block ${formatCount(height)}.`,
    ],
    doesNotProve: ['Whether it was fraud or faulty software, or who gained.'],
    restsOn: ["Their own signatures, and this release's rules, which ran the block again."],
    facts: facts({ 'Network id': chainId, 'First wrong block': height, 'Genesis hash': hexOf(genesisHash) }),
    question: { about: 'fault', chainId, height, genesisHash, json },
  }
}

export function doubleSigningFindings(json: unknown): Findings {
  const finding = checkDoubleSigning(json)
  if (!finding.valid) refute(finding.reason)
  const { chainId, height, culprits, blocks } = finding
  const [low, high] = (blocks ?? []).map(({ header }) => header.height).sort((a, b) => a - b)
  return {
    proves: [
      ...(blocks
        ? [
            low === high
              ? `Two different blocks at height ${formatCount(height)} were each signed by the validators that they name.`
              : `Block ${formatCount(high!)} is dated no later than block ${formatCount(low!)}, so no chain holds both. Each was signed by the validators that it names.`,
          ]
        : []),
      ...(culprits.length > 0 && low === high
        ? [`Each key below signed two different votes in one round at height ${formatCount(height)}.`]
        : []),
    ],
    doesNotProve: ['Which of the two is the true block, or that anyone has been slashed for it.'],
    restsOn: ['The signatures in the file.'],
    facts: [
      ...facts({ 'Network id': chainId, Height: height }),
      ...culprits.flatMap((key) => facts({ Validator: hexOf(addressOf(key)) })),
    ],
    question: { about: 'signers', chainId, keys: culprits },
  }
}

export function lightBlocksReport(json: unknown): Report {
  const { reason, verdicts, first, last } = checkLightBlocks(json)
  if (reason !== undefined) return { ...falseVerdict('light-blocks', reason), verdicts }
  return {
    valid: true,
    kind: 'light-blocks',
    proves: [
      `Header ${formatCount(last.height)} follows by signatures from header ${formatCount(first.height)}, at the times that the file gives.`,
    ],
    doesNotProve: [
      "That the first header is any network's real one, or that the blocks were executed rightly.",
    ],
    restsOn: ['The first header in the file, which is taken on trust, and a third of its validators.'],
    facts: facts({ 'Network id': first.chainId, 'Header hash': last.hash && hexOf(last.hash) }),
    verdicts,
  }
}
