// Signed blocks less their transactions, each written as its difference from the one before. Every hash that can
// be worked out is left out, and nothing is lost. docs/block-storage.md gives the layout.
import { z } from 'zod'
import { formatCount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { FIRST_ISSUE, parseJson } from '../../../shared/json.ts'
import { HASH_BYTES } from '../../crypto/merkle/hash.ts'
import { EMPTY_LIST_ROOT } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../fields.ts'
import { EvidenceJson, MAX_ITEMS } from './block-json.ts'
import { measureBlock } from './block.ts'
import { type Commit, hashCommit, NO_COMMIT, sameBallot, sameSignature } from './commit.ts'
import {
  AddressBook,
  MAX_HEIGHT,
  readCompactCommit,
  readId,
  readParts,
  readTime,
  unzigzag,
  writeCompactCommit,
  writeId,
  writeParts,
  writeTime,
  zigzag,
} from './compact-commit.ts'
import { type Evidence, hashEvidence } from './evidence.ts'
import { BLOCK_PROTOCOL, type BlockId, hashHeader, type Header, sameBlockId } from './header.ts'
import { ByteReader, type ByteWriter, written } from './varint.ts'

export const MAX_RUN_BLOCKS = 2048
/** The entries of all commits and last commits together: those of 2,048 blocks with 16 validators. */
export const MAX_RUN_VOTES = 65_536
export const MAX_RUN_TRANSACTIONS = MAX_ITEMS
/** Of all a run's blocks together. The most that CometBFT puts in a block takes under 3 MiB as JSON. */
const MAX_EVIDENCE_BYTES = 4 * 2 ** 20
const EVIDENCE_JSON = { depth: 32, values: 250_000 }
const MAX_CHAIN_ID = 50

const EvidenceList = z.array(EvidenceJson).min(1).max(MAX_ITEMS)
const NOTHING = new Uint8Array()

export interface BlockOutline {
  header: Header
  evidence: Evidence[]
  lastCommit: Commit
  commit: Commit
  transactionCount: number
  /** What the block's contents give, whatever its commit names. */
  id: BlockId
  /** Of the whole block, in CometBFT's encoding. */
  size: number
}

export const votesIn = ({ commit, lastCommit }: BlockOutline) =>
  commit.signatures.length + lastCommit.signatures.length

/** What a record states, beyond its time and commit. The frequent ones fit the first byte. */
const STATES = {
  proposer: 1,
  lastCommit: 2,
  appHash: 4,
  nextValidatorsHash: 8,
  transactions: 16,
  lastResultsHash: 32,
  /** The record refers to nothing before it, so outlines can be joined end to end. */
  start: 64,
  lastBlockId: 128,
  validatorsHash: 256,
  consensusHash: 512,
  chain: 1024,
  evidence: 2048,
}
const ALL_STATES = 4095

/** The header's plain hashes: the longest that each may be, and the field of the header before that it repeats. */
const HASHES = [
  { field: 'validatorsHash', most: HASH_BYTES, repeats: 'nextValidatorsHash' },
  { field: 'nextValidatorsHash', most: HASH_BYTES, repeats: 'nextValidatorsHash' },
  { field: 'consensusHash', most: HASH_BYTES, repeats: 'consensusHash' },
  { field: 'appHash', most: 2 * HASH_BYTES, repeats: 'appHash' },
  { field: 'lastResultsHash', most: HASH_BYTES, repeats: 'lastResultsHash' },
] as const

type Repeated = 'version' | 'chainId' | 'time' | 'proposerAddress' | (typeof HASHES)[number]['repeats']

interface Before {
  header: Pick<Header, Repeated | 'height'>
  commit: Commit
}

/** What a record that starts anew differs from. */
const beforeHeight = (height: number): Before => ({
  header: {
    version: { block: BLOCK_PROTOCOL, app: 0n },
    chainId: '',
    height: height - 1,
    time: 0n,
    nextValidatorsHash: NOTHING,
    consensusHash: NOTHING,
    appHash: NOTHING,
    lastResultsHash: EMPTY_LIST_ROOT,
    proposerAddress: NOTHING,
  },
  commit: NO_COMMIT,
})

const sameCommit = (a: Commit, b: Commit) =>
  sameBallot(a, b) && a.signatures.every((vote, i) => sameSignature(vote, b.signatures[i]!))

function statesOf({ header, evidence, lastCommit, transactionCount }: BlockOutline, before: Before): number {
  const { version, chainId, proposerAddress } = before.header
  let states = 0
  if (
    header.chainId !== chainId ||
    header.version.block !== version.block ||
    header.version.app !== version.app
  )
    states |= STATES.chain
  if (!sameBlockId(header.lastBlockId, before.commit.blockId)) states |= STATES.lastBlockId
  for (const { field, repeats } of HASHES)
    if (!sameBytes(header[field], before.header[repeats])) states |= STATES[field]
  if (!sameBytes(header.proposerAddress, proposerAddress)) states |= STATES.proposer
  if (!sameCommit(lastCommit, before.commit)) states |= STATES.lastCommit
  if (evidence.length > 0) states |= STATES.evidence
  if (transactionCount > 0) states |= STATES.transactions
  return states
}

/** Validators can sign more than a run holds, and a page that held it could never be read again. */
function evidenceBytes({ header, evidence }: BlockOutline): Uint8Array {
  const bytes = new TextEncoder().encode(JSON.stringify(EvidenceList.encode(evidence)))
  try {
    if (bytes.length > MAX_EVIDENCE_BYTES) throw new RangeError('It is too long.')
    parseJson(textOf(bytes), EVIDENCE_JSON)
    return bytes
  } catch (cause) {
    const message = `Block ${formatCount(header.height)} holds more evidence than a block may.`
    throw new SottoError('too_large', message, { cause })
  }
}

function writeRecord(
  out: ByteWriter,
  outline: BlockOutline,
  last: Before | undefined,
  addresses: AddressBook,
) {
  const { header, lastCommit, commit, id } = outline
  const { height, time } = header
  const before = last ?? beforeHeight(height)
  if (height !== before.header.height + 1) throw new RangeError('The blocks of a run must be consecutive.')
  const states = statesOf(outline, before) | (last ? 0 : STATES.start)
  out.varint(states)
  if (states & STATES.start) out.varint(height)
  writeTime(out, time, before.header.time)
  if (states & STATES.chain) {
    out.bigVarint(zigzag(header.version.block))
    out.bigVarint(zigzag(header.version.app))
    out.sized(new TextEncoder().encode(header.chainId))
  }
  if (states & STATES.lastBlockId) writeId(out, header.lastBlockId)
  for (const { field } of HASHES) if (states & STATES[field]) out.sized(header[field])
  if (states & STATES.proposer) addresses.write(out, header.proposerAddress)
  if (states & STATES.lastCommit) {
    const expected = { height: height - 1, blockId: header.lastBlockId, time, addresses }
    writeCompactCommit(out, lastCommit, { ...expected, before: before.commit })
  }
  if (states & STATES.evidence) out.sized(evidenceBytes(outline))
  if (states & STATES.transactions) {
    out.varint(outline.transactionCount)
    out.raw(header.dataHash)
    writeParts(out, id.partSetHeader)
    out.varint(outline.size)
  }
  writeCompactCommit(out, commit, { height, blockId: id, time, addresses })
}

/** For consecutive blocks whose bodies match their headers. */
export function encodeOutlines(outlines: readonly BlockOutline[]): Uint8Array {
  const addresses = new AddressBook()
  return written((out) =>
    outlines.forEach((outline, i) => writeRecord(out, outline, outlines[i - 1], addresses)),
  )
}

const textOf = (bytes: Uint8Array) => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes)

function readChain(input: ByteReader): Pick<Header, 'version' | 'chainId'> {
  const version = { block: unzigzag(input.bigVarint()), app: unzigzag(input.bigVarint()) }
  const chainId = textOf(input.sized(3 * MAX_CHAIN_ID))
  if (chainId.length > MAX_CHAIN_ID || Object.values(version).some((n) => BigInt.asIntN(64, n) !== n))
    throw new RangeError('A chain id or a version is out of range.')
  return { version, chainId }
}

/** What the records of a run share as they are read. */
interface Reading {
  addresses: AddressBook
  evidenceLeft: number
}

function readEvidence(input: ByteReader, reading: Reading): Evidence[] {
  const bytes = input.sized(reading.evidenceLeft)
  reading.evidenceLeft -= bytes.length
  return EvidenceList.parse(parseJson(textOf(bytes), EVIDENCE_JSON), FIRST_ISSUE)
}

function readRecord(input: ByteReader, states: number, before: Before, reading: Reading): BlockOutline {
  const { addresses } = reading
  const height = before.header.height + 1
  if (height < 1 || height > MAX_HEIGHT) throw new RangeError('A height is out of range.')
  const time = readTime(input, before.header.time)
  const { version, chainId } = states & STATES.chain ? readChain(input) : before.header
  const lastBlockId = states & STATES.lastBlockId ? readId(input) : before.commit.blockId
  const hashes = {} as Pick<Header, (typeof HASHES)[number]['field']>
  for (const { field, most, repeats } of HASHES)
    hashes[field] = states & STATES[field] ? input.sized(most) : before.header[repeats]
  const proposerAddress = states & STATES.proposer ? addresses.read(input) : before.header.proposerAddress
  const lastCommit =
    states & STATES.lastCommit
      ? readCompactCommit(input, {
          height: height - 1,
          blockId: lastBlockId,
          time,
          addresses,
          before: before.commit,
        })
      : before.commit
  const evidence = states & STATES.evidence ? readEvidence(input, reading) : []
  const transactionCount = states & STATES.transactions ? input.varint(MAX_ITEMS) : 0
  const header: Header = {
    version,
    chainId,
    height,
    time,
    lastBlockId,
    lastCommitHash: hashCommit(lastCommit),
    dataHash: transactionCount > 0 ? input.raw(HASH_BYTES) : EMPTY_LIST_ROOT,
    evidenceHash: hashEvidence(evidence),
    proposerAddress,
    ...hashes,
  }
  // With its parts and size stated, a block with transactions can be passed over without loading them.
  const { id, size } =
    transactionCount > 0
      ? { id: { hash: hashHeader(header), partSetHeader: readParts(input) }, size: input.varint(2 ** 32) }
      : measureBlock({ header, transactions: [], evidence, lastCommit })
  const commit = readCompactCommit(input, { height, blockId: id, time, addresses })
  return { header, evidence, lastCommit, commit, transactionCount, id, size }
}

/** Throws at whatever is malformed or past a run's limits. */
export function decodeOutlines(bytes: Uint8Array): BlockOutline[] {
  const input = new ByteReader(bytes)
  const outlines: BlockOutline[] = []
  const reading = { addresses: new AddressBook(), evidenceLeft: MAX_EVIDENCE_BYTES }
  for (let votes = 0, transactions = 0; !input.isAtEnd;) {
    const last = outlines.at(-1)
    const states = input.varint(ALL_STATES)
    const before = states & STATES.start ? beforeHeight(input.varint(MAX_HEIGHT)) : last
    if (!before || (last && last.header.height !== before.header.height))
      throw new RangeError('Its blocks are not consecutive.')
    if (states & STATES.start) reading.addresses = new AddressBook()
    const outline = readRecord(input, states, before, reading)
    outlines.push(outline)
    votes += votesIn(outline)
    transactions += outline.transactionCount
    if (outlines.length > MAX_RUN_BLOCKS || votes > MAX_RUN_VOTES || transactions > MAX_RUN_TRANSACTIONS)
      throw new RangeError('It holds more than a run may.')
  }
  return outlines
}
