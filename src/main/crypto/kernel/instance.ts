import { base64 } from '@scure/base'
import { KERNEL_BASE64 } from './generated/wasm.ts'

/** An offset into the kernel's memory. */
type Address = number

/** The exports of assembly/exports.ts. */
interface Kernel extends Record<
  'POINT' | 'FIXED_TABLE' | 'TERM' | 'TERM_SCALAR' | 'TERM_TABLE',
  { value: number }
> {
  memory: WebAssembly.Memory
  heapStart(): Address
  wipeScratch(): void
  decodeAll(points: Address, bytes: Address, count: number): number
  encodeAll(bytes: Address, points: Address, count: number): void
  encodeDoubles(bytes: Address, points: Address, count: number, products: Address): void
  fromUniform(out: Address, bytes: Address): void
  sumAll(out: Address, points: Address, count: number): void
  subtractPoints(out: Address, a: Address, b: Address): void
  pointsEqual(a: Address, b: Address): number
  copyIf(out: Address, point: Address, bit: number): void
  fillFixedTable(out: Address, point: Address): void
  secretSum(out: Address, terms: Address, count: number): void
  publicSum(out: Address, terms: Address, count: number): void
}

const compiled = new WebAssembly.Module(Uint8Array.from(base64.decode(KERNEL_BASE64)))
export const kernel = new WebAssembly.Instance(compiled).exports as unknown as Kernel

const PAGE_BYTES = 65_536

const viewsOf = (buffer: ArrayBuffer) => ({
  bytes: new Uint8Array(buffer),
  doubles: new Float64Array(buffer),
  words: new BigUint64Array(buffer),
  addresses: new Uint32Array(buffer),
})

/** Growing the memory replaces these, so hold on to none across `borrow` or `keep`. */
export let views = viewsOf(kernel.memory.buffer)
let free = kernel.heapStart()

function makeRoom(length: number): void {
  const missing = free + length - views.bytes.length
  if (missing <= 0) return
  kernel.memory.grow(Math.ceil(missing / PAGE_BYTES))
  views = viewsOf(kernel.memory.buffer)
}

/** Takes memory for good. Not for use within `borrow`. */
export function keep(length: number): Address {
  makeRoom(length)
  free += length
  return free - length
}

/** Lends zeroed memory for one call, and afterwards wipes it and the kernel's own temporaries. */
export function borrow<Result>(length: number, use: (at: Address) => Result): Result {
  makeRoom(length)
  try {
    return use(free)
  } finally {
    views.bytes.fill(0, free, free + length)
    kernel.wipeScratch()
  }
}
