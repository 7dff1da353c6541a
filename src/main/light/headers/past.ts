// Headers that `Chain.headers` gave. Below a hand-over no hash ties them to the trusted one, and the key that
// signed there may have retired and written another past since.
import { hasCode } from '../../../shared/errors.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader, type Header, sameHeader } from '../../ledger/consensus/header.ts'
import { flawOf, hasThirdOf } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { Parts } from '../parts.ts'
import { offence, otherPast } from '../providers/provider-error.ts'
import type { Chain } from './chain.ts'

type PastParts = Pick<Parts, 'chain' | 'providers'>

/** The header with its signatures. */
export async function signedBlockOf(
  { chain, providers }: Pick<Parts, 'chain' | 'providers'>,
  header: Header,
): Promise<LightBlock> {
  const stored = chain.block(header.height)
  if (stored && sameHeader(stored.header, header)) return stored
  return providers.useAny(async (gateway) => {
    const block = await gateway.lightBlock(header.height)
    const isSigned = !flawOf(block)
    if (isSigned && sameHeader(block.header, header)) return block
    if (isSigned && !isAnchored(chain, header)) throw otherPast()
    throw offence(`gave a false commit for block ${header.height}`)
  })
}

function isAnchored(chain: Chain, header: Header): boolean {
  const known = chain.hashAt(header.height)
  return known !== undefined && sameBytes(known, hashHeader(header))
}

/**
 * Whether hashes tie it to the trusted header, or else over a third of the present validators signed it. The doubt
 * stays if no provider gives the signatures.
 */
export async function isBeyondDoubt(parts: PastParts, header: Header): Promise<boolean> {
  const { chain } = parts
  if (chain.hashAt(header.height)) return isAnchored(chain, header)
  try {
    return hasThirdOf(chain.trusted.nextValidators, (await signedBlockOf(parts, header)).commit)
  } catch (error) {
    if (hasCode(error, 'no_provider')) return false
    throw error
  }
}
