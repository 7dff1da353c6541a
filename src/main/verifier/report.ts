import { formatAmount, formatCount } from '../../shared/amount.ts'
import type { Verdict } from '../../shared/api/proofs.ts'
import { isoTime } from '../../shared/time.ts'
import { isNative } from '../crypto/commitment.ts'
import { hashHeader, type Header } from '../ledger/consensus/header.ts'
import { toMilliseconds } from '../ledger/consensus/time.ts'
import { hexOf } from '../ledger/fields.ts'
import type { AnchorClaim, Anchored, Currency } from './anchor.ts'

/** What only a network of this computer can add, once the worker has checked the file itself. */
export type Question =
  | ({ about: 'header' } & AnchorClaim)
  | { about: 'fault'; chainId: string; height: number; genesisHash: Uint8Array; json: unknown }
  | { about: 'signers'; chainId: string; keys: Uint8Array[] }
  | { about: 'transaction'; bytes: Uint8Array }

export type Report = Verdict & { question?: Question }

/** A report on a true proof, less its kind. */
export type Findings = Omit<Report, 'valid' | 'kind'>

export const facts = (values: Record<string, string | number | undefined>): Verdict['facts'] =>
  Object.entries(values).flatMap(([label, value]) =>
    value === undefined ? [] : [{ label, value: String(value) }],
  )

export function falseVerdict(kind: string, reason: string): Verdict {
  return { valid: false, kind, reason, proves: [], doesNotProve: [], restsOn: [], facts: [] }
}

export const MATHEMATICS_ALONE = "Nobody's word: only the mathematics, which has not been audited."

export const timeOf = (header: Header) => isoTime(toMilliseconds(header.time))

/** A token's id is always given, since anyone may take its ticker, or the coin's. */
export function money(units: bigint, { id, ticker, decimals }: Currency): string {
  const amount = `${formatAmount(units, decimals)} ${ticker}`
  return isNative(id) ? amount : `${amount} (the token ${hexOf(id)})`
}

/** Adds what every proof with an anchor has in common. */
export function anchoredFindings(
  { charter, header, commit, signers, stream }: Anchored,
  {
    unspent = [],
    needsHeader = true,
    ...own
  }: Omit<Findings, 'restsOn'> & Partial<Pick<AnchorClaim, 'unspent' | 'needsHeader'>>,
): Findings {
  const who =
    signers === 1 ? 'The one validator' : `Over two thirds of the stake of the ${signers} validators`
  return {
    ...own,
    restsOn: [
      `${who} of ${header.chainId} at block ${formatCount(header.height)}, traced by signatures to its founders.`,
    ],
    facts: [
      ...own.facts,
      ...facts({
        Network: charter.parameters.name,
        'Network id': header.chainId,
        'Signed header': `${header.height}, ${timeOf(header)}`,
        'Header hash': hexOf(hashHeader(header)),
      }),
    ],
    question: { about: 'header', header, commit, stream, unspent, needsHeader },
  }
}
