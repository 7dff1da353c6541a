// Sums of multiples for secret scalars. The branches taken and the addresses read depend only on the number
// of terms and on which have fixed-base tables.

import {
  addAddend,
  addPoints,
  double,
  negateAddendIf,
  POINT,
  setIdentity,
  setIdentityAddend,
} from './edwards'
import { LIMB } from './field'
import { scratch } from './scratch'
import { CHUNK, fillRow, ROW, WINDOW, WINDOWS, WORKSPACE } from './tables'
import { signedDigit, tableOf, TERM } from './term'

const chosen = scratch(POINT)
const partial = scratch(POINT)

/** Copies `source` where the mask is set. It reads and writes the same bytes either way. */
export function copyWhere(out: usize, source: usize, mask: v128): void {
  for (let at: usize = 0; at < POINT; at += LIMB) {
    v128.store(out + at, v128.bitselect(v128.load(source + at), v128.load(out + at), mask))
  }
}

/** Adds digit·P, reading the whole of P's row. */
function addDigit(sum: usize, row: usize, digit: i32): void {
  const negative = digit >> 31
  const size = i32x4.splat((digit ^ negative) - negative)
  setIdentityAddend(chosen)
  for (let multiple = 1, at = row; at < row + ROW; multiple++, at += POINT) {
    copyWhere(chosen, at, i32x4.eq(size, i32x4.splat(multiple)))
  }
  negateAddendIf(chosen, chosen, negative)
  addAddend(sum, sum, chosen)
}

/** Straus's method, on the terms that have no table. */
function addVariableTerms(sum: usize, start: usize, end: usize): void {
  let rowsEnd = WORKSPACE
  for (let term = start; term < end; term += TERM) {
    if (tableOf(term)) continue
    fillRow(rowsEnd, term)
    rowsEnd += ROW
  }
  if (rowsEnd === WORKSPACE) return

  setIdentity(partial)
  for (let window = WINDOWS - 1; window >= 0; window--) {
    for (let i = 0; i < WINDOW; i++) double(partial, partial)
    for (let term = start, row = WORKSPACE; term < end; term += TERM) {
      if (tableOf(term)) continue
      addDigit(partial, row, signedDigit(term, window * WINDOW, WINDOW))
      row += ROW
    }
  }
  addPoints(sum, sum, partial)
  memory.fill(WORKSPACE, 0, rowsEnd - WORKSPACE)
}

function addFixedTerm(sum: usize, term: usize): void {
  for (let window = 0; window < WINDOWS; window++) {
    addDigit(sum, tableOf(term) + window * ROW, signedDigit(term, window * WINDOW, WINDOW))
  }
}

export function secretSum(out: usize, terms: usize, count: usize): void {
  const end = terms + count * TERM
  setIdentity(out)
  for (let start = terms; start < end; start += CHUNK * TERM) {
    addVariableTerms(out, start, min(start + CHUNK * TERM, end))
  }
  for (let term = terms; term < end; term += TERM) if (tableOf(term)) addFixedTerm(out, term)
}
