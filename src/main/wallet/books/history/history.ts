import { formatAmount } from '../../../../shared/amount.ts'
import type { HistoryRow, TransactionStatus } from '../../../../shared/api/history.ts'
import type { PageRequest } from '../../../../shared/api/paging.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { tickerOf } from '../../../../shared/ticker.ts'
import { isoTime } from '../../../../shared/time.ts'
import { lockView } from '../../formats.ts'
import { type Collection, unknownCursor } from '../../keystore/collection.ts'
import { plain } from '../../plain-text.ts'
import type { Scope } from '../../scope.ts'
import type { AddressBook } from '../address-book.ts'
import type { Tokens } from '../assets.ts'
import type { Contacts } from '../contacts.ts'
import { type Range, sideOf } from './range.ts'
import { RowStore } from './row-store.ts'
import type { Row } from './rows.ts'

/** The cursor that comes before every row. */
const START = 'start'

export interface Filter extends Range {
  search?: string
  kind?: Row['kind']
  /** An account's id. */
  account?: string
  asset?: string
}

interface Names {
  addresses: AddressBook
  contacts: Contacts
  tokens: Tokens
}

/** A wallet's history on one network, as the API shows it. */
export class History {
  readonly rows: RowStore
  readonly #scope: Scope
  readonly #names: Names
  readonly #storedNotes: Collection<[row: string, note: string]>
  #notes: Map<string, string> | undefined

  constructor(scope: Scope, names: Names) {
    this.#scope = scope
    this.#names = names
    this.rows = new RowStore(scope)
    this.#storedNotes = scope.kept('history-notes')
  }

  /** A rescan adds rows again that listeners have heard of, and so does it quietly. */
  add(row: Row, isNews: boolean): void {
    this.rows.put(row)
    if (isNews) this.#announce(row)
  }

  setStatus(transaction: string, status: Exclude<TransactionStatus, 'confirmed'>): void {
    for (const row of this.rows.unconfirmed()) {
      if (row.transaction === transaction && row.status !== status) this.add({ ...row, status }, true)
    }
  }

  get(id: string): HistoryRow {
    const row = this.rows.find(id)
    if (!row) throw new SottoError('unknown_row', 'The history has no row with that id.', { field: 'id' })
    return this.view(row)
  }

  setNote(id: string, note: string): HistoryRow {
    const row = this.get(id)
    if (note === '') this.#storedNotes.delete(id)
    else this.#storedNotes.put(id, [id, note])
    this.#notes?.set(id, note)
    return { ...row, note }
  }

  /** Newest first. */
  async list(request: PageRequest, filter: Filter, signal: AbortSignal) {
    const { limit, starting_after: after, ending_before: before } = request
    const id = before ?? after
    const cursor = id === undefined ? undefined : this.rows.find(id)
    if (id !== undefined && !cursor) throw unknownCursor(before)
    const past = cursor?.status === 'confirmed' ? cursor : undefined
    const matches = this.matcher(filter)
    const found: Row[] = []
    let hasPassedCursor = cursor === past
    for await (const rows of this.rows.walk(before === undefined ? 'backward' : 'forward', past)) {
      signal.throwIfAborted()
      for (const row of rows) {
        if (!hasPassedCursor) hasPassedCursor = row.id === id
        else if (found.length <= limit && matches(row)) found.push(row)
      }
      if (found.length > limit) break
    }
    const data = found.slice(0, limit).map((row) => this.view(row))
    return { data: before === undefined ? data : data.reverse(), hasMore: found.length > limit }
  }

  /** A cursor is a confirmed row's id, which a rescan or a restore gives again. */
  changes(cursor: string | undefined, limit: number) {
    const { confirmed } = this.rows
    const from = cursor === undefined || cursor === START ? 0 : confirmed.positionOf(cursor)
    if (from === undefined) {
      const message =
        this.rows.find(cursor!)?.status === 'lost'
          ? 'That row was lost with its history. See payment.lost, and go on from an earlier cursor.'
          : 'No confirmed row has that cursor. If a scan is under way, try again when it is complete.'
      throw new SottoError('unknown_cursor', message, { field: 'cursor' })
    }
    const rows = confirmed.walk({ direction: 'forward', from, limit: limit + 1 })
    return {
      data: rows.slice(0, limit).map(({ value }) => ({ cursor: value.id, row: this.view(value) })),
      hasMore: rows.length > limit,
      latest: confirmed.walk({ direction: 'backward', limit: 1 })[0]?.value.id ?? START,
    }
  }

  /** Every word of a search must occur somewhere in the row. */
  matcher({ search = '', kind, account, asset, ...range }: Filter): (row: Row) => boolean {
    const words = plain(search).split(/\s+/).filter(Boolean)
    return (row) => {
      if ((kind && row.kind !== kind) || (account && row.account !== account)) return false
      if ((asset && row.asset !== asset) || sideOf(row.time, range) !== 'within') return false
      return words.length === 0 || this.#mentions(row, words)
    }
  }

  view(row: Row): HistoryRow {
    const { id, transaction, kind, status, account, height, receipt, recipients } = row
    const asset = this.#names.tokens.label(row.asset)
    const single = receipt ?? (recipients.length === 1 ? recipients[0] : undefined)
    const memos = new Set(recipients.map(({ memo }) => memo))
    const label = receipt
      ? this.#names.addresses.labelOf(account, receipt.index)
      : single && this.#names.contacts.nameOf(single.address)
    return {
      id,
      transaction,
      kind,
      status,
      asset,
      amount: formatAmount(row.amount, asset.decimals),
      fee: formatAmount(row.fee, this.#names.tokens.label().decimals),
      memo: receipt?.memo ?? (memos.size === 1 ? recipients[0]!.memo : ''),
      note: (this.#notes ??= new Map(this.#storedNotes.values())).get(id) ?? '',
      account,
      address: single?.address || null,
      label: label ?? null,
      recipients: recipients.map(({ address, amount, memo, lock }) => ({
        address,
        amount: formatAmount(amount, asset.decimals),
        memo,
        lock: lockView(lock),
      })),
      lock: lockView(single?.lock),
      height,
      time: isoTime(row.time),
    }
  }

  #mentions(row: Row, words: string[]): boolean {
    const { id, amount, memo, note, label, address, asset, recipients } = this.view(row)
    const others = recipients.flatMap((each) => [
      each.amount,
      each.memo,
      this.#names.contacts.nameOf(each.address),
    ])
    const text = plain([amount, memo, note, label, tickerOf(asset), ...others].join('\n'))
    // Any short word occurs by chance in the middle of some id or address.
    const codes = [id, address ?? '', ...recipients.map((each) => each.address)]
    return words.every(
      (word) => text.includes(word) || (word.length >= 6 && codes.some((code) => code.includes(word))),
    )
  }

  #announce(stored: Row): void {
    const { file, host } = this.#scope
    file.afterCommit(() => {
      const row = this.view(stored)
      host.emit('transaction', { row, cursor: row.status === 'confirmed' ? row.id : null })
      if (['expired', 'conflict', 'refused', 'lost'].includes(row.status)) host.emit('dropped', { row })
    })
  }
}
