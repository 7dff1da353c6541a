// Sums of multiples in variable time, for public scalars only.

import { addAddend, addPoints, double, POINT, setIdentity, subtractAddend, toAddend } from './edwards'
import { scratch } from './scratch'
import { CHUNK, fillOddMultiples, FIXED_NAF_WIDTH, FIXED_ODD_MULTIPLES, ROW, WORKSPACE } from './tables'
import { bitsAt, SCALAR_BITS, signedDigit, tableOf, TERM } from './term'

/** A row holds eight odd multiples. */
const NAF_WIDTH = 5
/** The workspace holds 2^9 buckets. */
const MAX_BUCKET_WIDTH = 10
/** Where the two methods take about as many additions. */
const PIPPENGER_FROM: usize = 150

/** For each bit position, a digit for each term of a chunk. */
const DIGITS = memory.data(SCALAR_BITS * <i32>CHUNK)
/** For each term of a chunk, the address of its odd multiples. */
const MULTIPLES = memory.data(4 * <i32>CHUNK, 4)

const partial = scratch(POINT)
const running = scratch(POINT)

/** Writes the non-adjacent form: odd digits below 2^(width−1) in size, at least `width` positions apart. */
function recode(digits: usize, stride: usize, term: usize, width: i32): void {
  let carry = 0
  let position = 0
  while (position < SCALAR_BITS) {
    const window = bitsAt(term, position, width) + carry
    if (window & 1) {
      carry = window >> (width - 1)
      store<i8>(digits + position * stride, window - (carry << width))
      position += width
    } else {
      position++
    }
  }
}

/** Straus's method: the terms share one run of doublings. */
function addChunk(sum: usize, terms: usize, count: usize): void {
  memory.fill(DIGITS, 0, SCALAR_BITS * count)
  for (let i: usize = 0; i < count; i++) {
    const term = terms + i * TERM
    const table = tableOf(term)
    if (!table) fillOddMultiples(WORKSPACE + i * ROW, ROW, term)
    store<u32>(MULTIPLES + 4 * i, table ? table + FIXED_ODD_MULTIPLES : WORKSPACE + i * ROW)
    recode(DIGITS + i, count, term, table ? FIXED_NAF_WIDTH : NAF_WIDTH)
  }

  setIdentity(partial)
  let started = false
  for (let position = SCALAR_BITS - 1; position >= 0; position--) {
    if (started) double(partial, partial)
    for (let i: usize = 0; i < count; i++) {
      const digit = <i32>load<i8>(DIGITS + position * count + i)
      if (digit === 0) continue
      const addend = <usize>load<u32>(MULTIPLES + 4 * i) + (abs(digit) >> 1) * POINT
      if (digit > 0) addAddend(partial, partial, addend)
      else subtractAddend(partial, partial, addend)
      started = true
    }
  }
  addPoints(sum, sum, partial)
}

/** The width that takes fewest additions: one a term and a little over two a bucket, in each window. */
function bucketWidth(count: i32): i32 {
  let best = 0
  let fewest = i32.MAX_VALUE
  for (let width = 4; width <= MAX_BUCKET_WIDTH; width++) {
    const additions = ((SCALAR_BITS + width - 1) / width) * (count + (5 << (width - 2)))
    if (additions < fewest) {
      best = width
      fewest = additions
    }
  }
  return best
}

/** Pippenger's method. It turns the terms' points into addends where they lie. */
function addByBuckets(sum: usize, terms: usize, count: usize): void {
  const end = terms + count * TERM
  const width = bucketWidth(<i32>count)
  const bucketsEnd = WORKSPACE + (POINT << (width - 1))
  for (let term = terms; term < end; term += TERM) toAddend(term, term)

  for (let position = ((SCALAR_BITS - 1) / width) * width; position >= 0; position -= width) {
    for (let i = 0; i < width; i++) double(sum, sum)
    for (let bucket = WORKSPACE; bucket < bucketsEnd; bucket += POINT) setIdentity(bucket)
    let usedEnd = WORKSPACE
    for (let term = terms; term < end; term += TERM) {
      const digit = signedDigit(term, position, width)
      if (digit === 0) continue
      const bucket = WORKSPACE + (abs(digit) - 1) * POINT
      if (digit > 0) addAddend(bucket, bucket, term)
      else subtractAddend(bucket, bucket, term)
      usedEnd = max(usedEnd, bucket + POINT)
    }
    // The running sum takes in bucket k from the k-th step down, and so counts it k times.
    setIdentity(running)
    for (let bucket = usedEnd; bucket > WORKSPACE; bucket -= POINT) {
      addPoints(running, running, bucket - POINT)
      addPoints(sum, sum, running)
    }
  }
}

export function publicSum(out: usize, terms: usize, count: usize): void {
  setIdentity(out)
  if (count >= PIPPENGER_FROM) return addByBuckets(out, terms, count)
  for (let done: usize = 0; done < count; done += CHUNK) {
    addChunk(out, terms + done * TERM, min(CHUNK, count - done))
  }
}
